sysexbench_layer(usb USES base
  SOURCES
    midi_interface.cpp
    usb_device.cpp)
