#include "sim/analysis/extractor.hpp"

#include <fmt/core.h>

#include <utility>

namespace sysexbench {

Extractor::Extractor(std::filesystem::path folder, std::string stem)
    : folder_(std::move(folder)), stem_(std::move(stem)) {
  make_folder(folder_);
}

void Extractor::on_event(const Event& event) {
  if (event.type != EventType::kSysex) return;
  const Lane lane = lane_of(event);
  auto file = files_.find(lane);
  if (file == files_.end()) file = files_.try_emplace(lane, path_for(lane)).first;
  file->second.write(event.data);
}

std::vector<std::string> Extractor::commit() {
  for (auto& [lane, file] : files_) file.prepare();
  std::vector<std::string> paths;
  for (auto& [lane, file] : files_) {
    file.commit();
    paths.push_back(path_for(lane).string());
  }
  return paths;
}

std::filesystem::path Extractor::path_for(const Lane& lane) const {
  return folder_ / fmt::format("{}-{}-{}-cable{}.syx", stem_, to_string(lane.device),
                               name_of(lane.direction),
                               sysex::index_of(lane.cable.value_or(Cable{0})));
}

}  // namespace sysexbench
