#include "gui/file_names.hpp"

#include <algorithm>

#include "gui/qt_text.hpp"

namespace sysexbench::gui {
namespace {

constexpr char16_t kStandInBase = 0xEF00;
constexpr char16_t kFirstHighByte = 0x80;

bool is_stand_in(QChar letter) {
  return letter.row() == kStandInBase >> 8U && letter.cell() >= kFirstHighByte;
}

// How many bytes its first character has; 0 if that needs stand-ins.
std::size_t sound_prefix(std::string_view bytes) {
  for (std::size_t size = 1; size <= std::min<std::size_t>(bytes.size(), 4); ++size) {
    const QString letter = qt(bytes.substr(0, size));
    if (letter.toStdString() == bytes.substr(0, size)) return is_stand_in(letter[0]) ? 0 : size;
  }
  return 0;
}

}  // namespace

QString file_name(std::string_view path) {
  QString name;
  while (!path.empty()) {
    const std::size_t size = sound_prefix(path);
    name += size != 0 ? qt(path.substr(0, size))
                      : QChar(kStandInBase + static_cast<std::uint8_t>(path[0]));
    path.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return name;
}

QString file_name(const QUrl& url) {
  if (!url.isLocalFile()) return {};
  QString decoded = url.toLocalFile();
  if (!decoded.contains(QChar::ReplacementCharacter)) return decoded;
  return file_name(
      QByteArray::fromPercentEncoding(url.path(QUrl::FullyEncoded).toLatin1()).toStdString());
}

std::string path_of(const QString& file) {
  std::string path;
  for (const QChar* begin = file.begin();;) {
    const auto* const end = std::find_if(begin, file.end(), is_stand_in);
    path += QString(begin, end - begin).toStdString();
    if (end == file.end()) return path;
    path += static_cast<char>(end->cell());
    begin = end + 1;
  }
}

QString readable(QString file) {
  for (QChar& letter : file) {
    if (is_stand_in(letter)) letter = QChar(char16_t{letter.cell()});
  }
  return file;
}

}  // namespace sysexbench::gui
