#include "gui/panels/patch_panel.hpp"

#include "sim/base/hex.hpp"
#include "sim/client/patch_backup.hpp"

namespace sysexbench::gui {
namespace {

constexpr const char* kSyxFiles = "SysEx (*.syx);;All files (*)";

std::string patches_text(std::size_t count) {
  return fmt::format("{} {}", count, count == 1 ? "patch" : "patches");
}

}  // namespace

PatchPanel::PatchPanel(DeviceLink& link) : DevicePanel(link, "Patches") {
  pacing_->addItems({"Handshake", "Pause 750 ms"});
  pacing_->setToolTip(
      "After each write: wait for the acknowledgement and read it back, or only pause");
  add_row({cable_, bank_, patch_});
  add_row({button("Get", [this] { get(); }),
           button("Save…", [this] { save("Save this patch", chosen().patch, 1); }),
           button("Put…", [this] { write(true); })});
  add_row({button("Back up bank…", [this] { save("Back up the bank", 0, sysex::kPatchesPerBank); }),
           button("Restore…", [this] { write(false); }), pacing_});
  column_->addWidget(content_);
}

PatchOptions PatchPanel::options() const {
  return {.pause = pacing_->currentIndex() == 0 ? std::nullopt : std::optional(Millis{750})};
}

sysex::PatchId PatchPanel::chosen() const {
  return {static_cast<std::uint8_t>(bank_->value()), static_cast<std::uint8_t>(patch_->value())};
}

void PatchPanel::get() {
  content_->clear();
  link_.run("Reading the patch", [this, id = chosen(), cable = cable_in(cable_),
                                  how = options()](RecordedTarget& target) {
    constexpr std::size_t kPerLine = 8;
    Conversation conversation(target, cable);
    const Dump dump = PatchClient(conversation, how).get(id);
    std::string lines;
    for (std::size_t at = 0; at < dump.patch.size(); at += kPerLine)
      lines += fmt::format("{:02X}: {}\n", at,
                           spaced_hex(head_of(Bytes(dump.patch).subspan(at), kPerLine)));
    post_to(this, [this, lines] { content_->setPlainText(qt(lines)); });
    return fmt::format("Patch {} of bank {} read", id.patch, id.bank);
  });
}

void PatchPanel::save(const QString& title, std::uint8_t first, std::size_t count) {
  const QString file =
      QFileDialog::getSaveFileName(this, title, count == 1 ? "patch.syx" : "bank.syx", kSyxFiles);
  if (file.isEmpty()) return;
  link_.run("Backing up", [this, first, count, path = path_of(file), bank = chosen().bank,
                           cable = cable_in(cable_), how = options()](RecordedTarget& target) {
    PatchBackup backup(path, how.rules);
    Conversation conversation(target, cable);
    PatchClient client(conversation, how);
    for (std::size_t done = 0; done < count; ++done) {
      link_.set_progress(done, count);
      backup.add(client.get({bank, static_cast<std::uint8_t>(first + done)}));
    }
    if (target.simulator() != nullptr && backup.would_wipe_file())
      throw Error("{} was left alone: the empty simulator's zeros would replace what it holds",
                  path);
    backup.commit();
    return fmt::format("{} saved in {}", patches_text(count), path);
  });
}

void PatchPanel::write(bool is_single) {
  const QString file = QFileDialog::getOpenFileName(
      this, is_single ? "Write a patch to the chosen place" : "Restore a backup", {}, kSyxFiles);
  if (file.isEmpty()) return;
  link_.run("Restoring", [this, is_single, path = path_of(file), id = chosen(),
                          cable = cable_in(cable_), how = options()](RecordedTarget& target) {
    std::vector<Dump> dumps = read_dumps(path, how.rules, telling_in(content_));
    if (is_single && dumps.size() != 1)
      throw Error("{} holds {}; Restore sends them all", path, patches_text(dumps.size()));
    if (is_single) dumps[0].move_to(id, how.rules);
    Conversation conversation(target, cable);
    PatchClient client(conversation, how);
    for (std::size_t done = 0; done < dumps.size(); ++done) {
      link_.set_progress(done, dumps.size());
      try {
        client.put(dumps[done]);
      } catch (const Cancelled&) {
        return fmt::format("Cancelled after {} of {}", done, patches_text(dumps.size()));
      } catch (const Error& error) {
        throw Error("{}. {} of {} had been written", error.what(), done,
                    patches_text(dumps.size()));
      }
    }
    return patches_text(dumps.size()) + " written";
  });
}

}  // namespace sysexbench::gui
