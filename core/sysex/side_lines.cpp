#include "sysex/detail/side_lines.hpp"

namespace sysex::detail {

Line* SideLines::next_line(bool may_usb_go) {
  own_at_turn_ = own.queue.size();
  if (own_at_turn_ == 0) replies_due_ = {};
  Line* oldest = may_usb_go && replies_due_[0] == 0 ? usb_ : nullptr;
  const auto consider = [&](Line& line) {
    if (line.turns_left != 0 && (oldest == nullptr || is_older(line, *oldest, usb_->stamp)))
      oldest = &line;
  };
  if (replies_due_[1] == 0) consider(wires);
  consider(own);
  return oldest;
}

void SideLines::note_departure(Line& line) {
  if (&line == &own) {
    for (std::size_t& due : replies_due_) due -= due != 0 ? 1 : 0;
  } else if (own.queue.size() > own_at_turn_) {
    // Its handler has replied. Input must not go on to fill the queue that the replies need.
    replies_due_[&line == usb_ ? 0 : 1] = own.turns_left = own.queue.size();
    if (line.before_reset != 0) own.before_reset = own.queue.size();
  }
}

bool SideLines::is_engaged(Node node, const Line& line) const {
  for (const Line* other = usb_; other != nullptr; other = other->next) {
    if (other != &line && holds(other->refused_by & other->yet_to_take, node)) return true;
  }
  return false;
}

}  // namespace sysex::detail
