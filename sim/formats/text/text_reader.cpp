#include "sim/formats/text/text_reader.hpp"

#include "sim/base/text.hpp"
#include "sim/formats/log_reader.hpp"
#include "sim/formats/text/general/general_text.hpp"
#include "sim/formats/text/line_source.hpp"

namespace sysexbench {
namespace {

class TextLog final : public Log {
 public:
  TextLog(ByteSource& source, const TextDialect* dialect, std::string if_empty,
          const ReadOptions& options)
      : lines_(source),
        dialect_(dialect),
        if_empty_(std::move(if_empty)),
        general_(options, found_) {}

  std::optional<LoggedLine> next() override {
    while (found_.lines.empty() && !has_ended_) {
      const std::optional<std::string_view> line = lines_.next();
      has_ended_ = !line;
      try {
        if (has_ended_) general_.finish();
        if (line && !read_in_dialect(trim(*line))) general_.read(*line, lines_.number());
      } catch (const Error& error) {
        failure_ = fmt::format("{}, line {}: {}", lines_.name(), found_.line_number, error.what());
        has_ended_ = true;
      }
    }
    if (found_.lines.empty() && !failure_.empty()) throw Error("{}", failure_);
    if (found_.lines.empty()) return std::nullopt;
    LoggedLine line = std::move(found_.lines.front());
    found_.lines.pop_front();
    return line;
  }

  Reading reading() const override { return found_.reading(); }

  void warn(EventSink& notes, Duration time) const override { found_.warn(notes, time); }

  Error why_empty() const override {
    const std::string doubt = found_.first_doubt();
    return doubt.empty() ? Error("{}", if_empty_) : Error("{}, {}", lines_.name(), doubt);
  }

 private:
  bool read_in_dialect(std::string_view text) {
    if (dialect_ == nullptr || is_remark(text)) return false;
    found_.line_number = lines_.number();
    LoggedLine line;
    try {
      line = dialect_->read(text);
    } catch (const Error&) {
      // It may be another program's line, and only look like this one's.
      if (dialect_->is_typical(text) && !GeneralText::holds_sysex(text)) throw;
      return false;
    }
    if (line.bytes.empty() && !line.is_cut && GeneralText::holds_sysex(text)) return false;
    if (line.is_left_out) found_.leave_out("it does not tell the bytes of its message");
    found_.add(std::move(line), fmt::format("a log of {}", dialect_->name));
    return true;
  }

  LineSource lines_;
  const TextDialect* dialect_;
  std::string if_empty_;
  Harvest found_;
  GeneralText general_;
  bool has_ended_ = false;
  std::string failure_;
};

}  // namespace

std::unique_ptr<Reader> read_text(ByteSource& source, const TextDialect* dialect,
                                  std::string if_empty, const ReadOptions& options,
                                  EventSink& notes) {
  return read_log(std::make_unique<TextLog>(source, dialect, std::move(if_empty), options),
                  source.name(), options, notes);
}

}  // namespace sysexbench
