// What all the work off the GUI thread has in common.
#pragma once

#include <QObject>
#include <functional>

#include "gui/qt_text.hpp"
#include "sim/base/text.hpp"

namespace sysexbench::gui {

/// Not an Error, so that nothing on the way takes it for a device's failure.
class Cancelled final : public std::exception {
 public:
  const char* what() const noexcept override { return "cancelled"; }
};

/// Runs `action` on the receiver's thread, unless the receiver has gone by then.
inline void post_to(QObject* receiver, std::function<void()> action) {
  // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): the event queue owns it
  QMetaObject::invokeMethod(receiver, std::move(action), Qt::QueuedConnection);
}

/// In words; empty if `work` went well or was cancelled.
inline QString error_from(const std::function<void()>& work) {
  try {
    work();
  } catch (const Cancelled&) {
    return {};
  } catch (const std::bad_alloc&) {
    return "out of memory";
  } catch (const std::exception& error) {
    return qt(printable(error.what()));
  }
  return {};
}

}  // namespace sysexbench::gui
