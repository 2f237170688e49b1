// Internal. Room for a part that someone else constructs, or that is made when it is first needed.
#pragma once

namespace sysex::detail {

template <typename Part, bool kIsStatic = false>
union RoomFor {
  RoomFor() {}  // NOLINT(modernize-use-equals-default): that would be deleted
  Part& get() { return part; }
  Part part;
};

/// For an owner of which there is only one. A room that is never asked for is not linked.
template <typename Part>
union RoomFor<Part, true> {
  static Part& get() {
    alignas(Part) static unsigned char bytes[sizeof(Part)];
    return *reinterpret_cast<Part*>(bytes);
  }
};

/// By pointer, so that a member can be given the room of one that follows it.
template <typename Part, bool kIsStatic>
Part& part_in(RoomFor<Part, kIsStatic>* room) {
  return room->get();
}

}  // namespace sysex::detail
