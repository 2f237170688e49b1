#pragma once

#include "conformance/script.hpp"
#include "sim/formats/reader.hpp"
#include "sim/target/abilities.hpp"
#include "sim/target/declaration.hpp"

namespace sysexbench::conformance {

/// A stretch of real traffic, as its transfers.
using Sample = std::vector<ByteVector>;

/// Cuts what a reader yields into samples. Both directions count, as either is valid input.
std::vector<Sample> samples_from(Reader& reader);

/// The input of one fuzz case; nothing is expected in it yet. It depends on its arguments alone.
Script generate_case(std::uint64_t seed, std::uint64_t number, const Declaration& declaration,
                     const Abilities& abilities, const std::vector<Sample>& samples);

}  // namespace sysexbench::conformance
