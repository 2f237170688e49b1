#pragma once

#include "conformance/script.hpp"
#include "conformance/vectors/vector_file.hpp"

namespace sysexbench::conformance {

/// The line of the language that stands for one step.
std::string step_text(const Step& step);

/// A case with the id, level, rule, harm and needs of `heading`.
std::string case_text(const Case& heading, const Script& script);

/// A whole vector file of that one case.
std::string vector_text(const Case& heading, const Script& script, std::string_view comment);

}  // namespace sysexbench::conformance
