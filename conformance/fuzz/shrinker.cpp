#include "conformance/fuzz/shrinker.hpp"

#include <bit>
#include <utility>

#include "conformance/packing.hpp"
#include "conformance/timing.hpp"

namespace sysexbench::conformance {
namespace {

// A packet, a transfer's end, or any other step: in this form a cut can fall anywhere.
using Atoms = Script;

constexpr std::int64_t kEndsTransfer = 1;
constexpr std::size_t kFewAtoms = 24;

bool is_packet(const Step& atom) {
  return atom.kind == Step::Kind::kSend && atom.bytes.size() == 4;
}

Atoms atoms_of(const Script& script) {
  Atoms atoms;
  for (const Step& step : script) {
    for (std::size_t at = 0; at < step.bytes.size() / 4 * 4; at += 4) {
      if (at != 0 && at % wire::kFullTransfer == 0) atoms.push_back({.amount = kEndsTransfer});
      atoms.push_back({.bytes = to_vector(Bytes(step.bytes).subspan(at, 4))});
    }
    atoms.push_back(step);
    if (step.kind != Step::Kind::kSend) continue;
    atoms.back().bytes = to_vector(Bytes(step.bytes).last(step.bytes.size() % 4));
    if (!step.bytes.empty()) atoms.back().amount = kEndsTransfer;
  }
  return atoms;
}

Script script_of(const Atoms& atoms) {
  Script script;
  bool is_open = false;
  for (const Step& atom : atoms) {
    const bool is_end = atom.kind == Step::Kind::kSend && atom.amount == kEndsTransfer;
    if (is_open && (is_packet(atom) || is_end)) {
      append(script.back().bytes, atom.bytes);
    } else if (!is_end || !atom.bytes.empty()) {
      script.push_back(atom);
      if (is_end) script.back().amount = 0;
    }
    is_open = is_packet(atom);
  }
  return script;
}

class Shrinker {
 public:
  Shrinker(Script& best, const StillFails& still_fails, std::size_t attempts)
      : best_(best), atoms_(atoms_of(best)), still_fails_(still_fails), attempts_(attempts) {}

  void run() {
    for (Script before; before != best_ && attempts_ != 0;) {
      before = best_;
      drop_cables();
      drop_stretches();
      repack();
      shorten_to_each_length();
      fuse_packets();
      lower_cables();
      shorten_waits();
    }
    plain_data();
  }

 private:
  bool attempt(const Atoms& atoms) {
    Script candidate = script_of(atoms);
    if (attempts_ == 0 || candidate == best_) return false;
    --attempts_;
    if (!still_fails_(candidate) || candidate == best_) return false;
    best_ = std::move(candidate);
    atoms_ = atoms_of(best_);
    return true;
  }

  Atoms without(std::size_t begin, std::size_t count) const {
    Atoms atoms = atoms_;
    atoms.erase(atoms.begin() + static_cast<std::ptrdiff_t>(begin),
                atoms.begin() + static_cast<std::ptrdiff_t>(std::min(begin + count, atoms.size())));
    return atoms;
  }

  void drop_cables() {
    for (std::size_t cable = 0; cable < wire::kCables; ++cable) {
      Atoms atoms = atoms_;
      std::erase_if(
          atoms, [&](const Step& atom) { return is_packet(atom) && atom.bytes[0] / 16U == cable; });
      attempt(atoms);
    }
  }

  // In a small script, a stretch of every length is tried at every place.
  void drop_stretches() {
    for (std::size_t size = std::bit_floor(atoms_.size()); size != 0 && attempts_ != 0;
         size = atoms_.size() <= kFewAtoms
                    ? std::min(size, atoms_.size()) - (atoms_.empty() ? 0 : 1)
                    : size / 2) {
      const std::size_t stride = atoms_.size() <= kFewAtoms ? 1 : size;
      for (std::size_t at = 0; at + stride <= atoms_.size() && attempts_ != 0;) {
        if (!attempt(without(at, size))) at += stride;
      }
    }
  }

  // A fault may show at some lengths only, which halving passes by.
  void shorten_to_each_length() {
    constexpr std::size_t kManyAtoms = 200;
    if (atoms_.size() <= kFewAtoms || atoms_.size() > kManyAtoms) return;
    for (std::size_t size = atoms_.size() - 2; size != 0 && !attempt(without(1, size));) --size;
  }

  // The same bytes in as few packets as a host would use.
  void repack() {
    Atoms atoms;
    std::size_t cable = 0;
    ByteVector bytes;
    const auto flush = [&] {
      if (!bytes.empty()) atoms.push_back({.bytes = pack(cable, std::exchange(bytes, {}))});
    };
    for (const Step& step : best_) {
      wire::visit_packets(step.bytes, [&](const wire::EventPacket& packet) {
        if (packet.cable() != cable) flush();
        cable = packet.cable();
        append(bytes, packet.content());
      });
      if (step.kind == Step::Kind::kSend) continue;
      flush();
      atoms.push_back(step);
    }
    flush();
    if (packets_in(atoms) < packets_in(best_)) attempt(atoms_of(atoms));
  }

  // Two packets of a cable become one that often does as well.
  void fuse_packets() {
    constexpr std::array<std::array<std::uint8_t, 4>, 5> kSimplest{{{0x06, 0xF0, 0xF7, 0x00},
                                                                    {0x07, 0xF0, 0x7D, 0xF7},
                                                                    {0x09, 0x90, 0x3C, 0x40},
                                                                    {0x04, 0xF0, 0x7D, 0x01},
                                                                    {0x06, 0x01, 0xF7, 0x00}}};
    for (std::size_t first = 0; first < atoms_.size(); ++first) {
      if (first >= kFewAtoms / 2 && first + kFewAtoms / 2 < atoms_.size()) continue;
      for (std::size_t second = first + 1; second < std::min(atoms_.size(), first + 4); ++second) {
        for (const auto& packet : kSimplest) {
          if (second >= atoms_.size() || !is_packet(atoms_[first]) || !is_packet(atoms_[second]))
            break;
          Atoms atoms = without(second, 1);
          atoms[first].bytes = to_vector(packet);
          atoms[first].bytes[0] |= static_cast<std::uint8_t>(atoms_[first].bytes[0] & 0xF0U);
          attempt(atoms);
        }
      }
    }
  }

  void lower_cables() {
    for (std::size_t from = 1; from < wire::kCables; ++from) {
      for (std::size_t to = 0; to < from; ++to) {
        Atoms atoms = atoms_;
        for (Step& atom : atoms) {
          if (!is_packet(atom) || atom.bytes[0] / 16U != from) continue;
          atom.bytes[0] = static_cast<std::uint8_t>(to * 16 + atom.bytes[0] % 16U);
        }
        if (attempts_ == 0 || atoms == atoms_ || attempt(atoms)) break;
      }
    }
  }

  void shorten_waits() {
    for (std::size_t i = 0; i < atoms_.size(); ++i) {
      if (atoms_[i].kind != Step::Kind::kWait) continue;
      for (std::int64_t too_short = 0; too_short + 1 < atoms_[i].amount;) {
        Atoms atoms = atoms_;
        atoms[i].amount = (too_short + atoms_[i].amount) / 2;
        if (!attempt(atoms)) too_short = atoms[i].amount;
      }
    }
  }

  // What then stands out among the 01s is what matters.
  void plain_data() {
    const auto make_plain = [](Step& atom) {
      if (!is_packet(atom)) return;
      for (std::size_t i = 1; i <= wire::EventPacket{atom.bytes[0]}.content().size(); ++i) {
        if (!wire::is_data(atom.bytes[i])) continue;
        atom.bytes[i] = i > 1 && atom.bytes[i - 1] == wire::kStart ? wire::kNonCommercial : 0x01;
      }
    };
    Atoms all = atoms_;
    std::for_each(all.begin(), all.end(), make_plain);
    if (attempt(all) || atoms_.size() > kFewAtoms) return;
    for (std::size_t i = 0; i < atoms_.size(); ++i) {
      Atoms atoms = atoms_;
      make_plain(atoms[i]);
      attempt(atoms);
    }
  }

  Script& best_;
  Atoms atoms_;
  const StillFails& still_fails_;
  std::size_t attempts_;
};

}  // namespace

void shrink(Script& input, const StillFails& still_fails, std::size_t attempts) {
  Shrinker(input, still_fails, attempts).run();
}

void shrink_in_other_forms(Script& input, bool may_stall, const StillFails& still_fails,
                           std::size_t attempts) {
  const auto size_of = [](const Script& script) { return script.size() + packets_in(script); };
  const auto try_form = [&](Script start, const std::function<Script(Script)>& form) {
    const StillFails fails_in_form = [&](const Script& script) {
      Script candidate = form(script);
      return still_fails(candidate);
    };
    if (size_of(input) < kFewAtoms / 2 || !fails_in_form(start)) return;
    shrink(start, fails_in_form, attempts);
    Script whole = form(start);
    shrink(whole, still_fails, attempts);
    if (size_of(whole) < size_of(input)) input = whole;
  };
  try_form(input, [](const Script& script) {
    Script apart = atoms_of(script);
    std::erase_if(apart, [](const Step& atom) {
      return atom.kind == Step::Kind::kSend && atom.amount == kEndsTransfer;
    });
    return apart;
  });
  if (!may_stall) return;
  try_form(input, [](Script script) {
    script.insert(script.begin(), {.kind = Step::Kind::kStopReading});
    script.push_back({.kind = Step::Kind::kWait, .amount = kBriefStall.count() / 2});
    return script;
  });
}

std::size_t packets_in(const Script& script) {
  std::size_t packets = 0;
  for (const Step& step : script) packets += step.bytes.size() / 4;
  return packets;
}

}  // namespace sysexbench::conformance
