/* Test support: the stand-in declares everything in one place. */
#pragma once

#include "usbd_ioreq.h"
