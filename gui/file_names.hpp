// A file's name is bytes, and a QString is not. Bytes that are no UTF-8, as in a Latin-1 name,
// travel through Qt as characters for private use.
#pragma once

#include <QString>
#include <QUrl>
#include <string>

namespace sysexbench::gui {

QString file_name(std::string_view path);
/// Empty unless it is a local file.
QString file_name(const QUrl& url);

/// What to give the system.
std::string path_of(const QString& file);

/// What to show the user.
QString readable(QString file);

}  // namespace sysexbench::gui
