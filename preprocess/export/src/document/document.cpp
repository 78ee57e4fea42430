#include "document/document.hpp"

#include <algorithm>

#include "document/meshopt.hpp"
#include "limits.hpp"

namespace backcull::exporting {
namespace {

void visit_objects(nlohmann::json& value, bool in_extension,
                   const std::function<void(nlohmann::json&, bool)>& visit) {
  if (value.is_object()) visit(value, in_extension);
  for (auto item = value.begin(); value.is_structured() && item != value.end(); ++item) {
    if (!item->is_structured() || (value.is_object() && item.key() == "extras")) continue;
    visit_objects(*item, in_extension || (value.is_object() && item.key() == "extensions"), visit);
  }
}

void check_depth(const nlohmann::json& value, std::size_t depth) {
  if (!value.is_structured()) return;
  importing::limits::json_depth.check(depth);
  for (const nlohmann::json& item : value) check_depth(item, depth + 1);
}

/// glTF allows no empty list.
void remove_name(nlohmann::json& root, const char* list, const std::string& name) {
  const auto names = root.find(list);
  if (names == root.end() || !names->is_array()) return;
  std::erase(names->get_ref<nlohmann::json::array_t&>(), nlohmann::json(name));
  if (names->empty()) root.erase(names);
}

/// The file's own bytes, which its maker has said may be written to.
char* writable(std::string_view bytes) {
  return const_cast<char*>(bytes.data());
}

}  // namespace

void for_each_object(nlohmann::json& root,
                     const std::function<void(nlohmann::json&, bool)>& visit) {
  visit_objects(root, false, visit);
}

void remove_extension(nlohmann::json& owner, const std::string& name) {
  const auto extensions = owner.find("extensions");
  if (extensions == owner.end() || !extensions->is_object()) return;
  if (extensions->erase(name) > 0 && extensions->empty()) owner.erase(extensions);
}

void check_nesting(const Json& root) {
  check_depth(*root.value(), 1);
}

Document::Document(GltfFile& file)
    : file_(file), root_(*file.root().value()), references_(file["bufferViews"].size()) {
  for_each_object(root_, [&](nlohmann::json& object, bool) {
    const auto view = object.find("bufferView");
    if (view == object.end() || !view->is_number()) return;
    const auto index = view->get<double>();
    if (index >= 0 && index < static_cast<double>(references_.size())) {
      ++references_[static_cast<std::size_t>(index)];
    }
  });
}

nlohmann::json& Document::primitive(const GltfPrimitive& place) {
  return root_["meshes"][place.mesh]["primitives"][place.primitive];
}

std::size_t Document::append(const std::string& array, nlohmann::json item) {
  root_[array].push_back(std::move(item));
  return root_[array].size() - 1;
}

void Document::declare(const std::string& extension) {
  undeclare(extension);
  append("extensionsUsed", extension);
}

void Document::undeclare(const std::string& extension) {
  remove_name(root_, "extensionsUsed", extension);
  remove_name(root_, "extensionsRequired", extension);
}

std::vector<char*> Document::edit_view(std::size_t index) {
  const Json view = file_["bufferViews"].item(index);
  const Json extension = importing::meshopt_extension(view);
  if (!extension) return {writable(file_.slice(view))};
  if (!decompressed_.contains(index)) decompressed_[index] = file_.decompress(extension);
  std::vector<char*> copies{decompressed_[index].data()};
  if (has_data(file_, view["buffer"].index_into(file_["buffers"]))) {
    if (view["byteLength"].integer() < decompressed_[index].size()) {
      view.refuse("is shorter than its compressed data says");
    }
    copies.push_back(writable(file_.slice(view)));
  }
  return copies;
}

void Document::release_view(std::size_t index) {
  if (index >= references_.size() || references_[index] == 0 || --references_[index] > 0) return;
  free_views_.push_back(index);
}

std::size_t Document::add_view(std::string bytes, nlohmann::json view, std::size_t alignment) {
  std::size_t index = 0;
  if (free_views_.empty()) {
    index = append("bufferViews", std::move(view));
  } else {
    index = free_views_.front();
    free_views_.pop_front();
    const Json old = file_["bufferViews"].item(index);
    dropped_.push_back(range_of(old));
    if (const Json extension = importing::meshopt_extension(old))
      dropped_.push_back(range_of(extension));
    decompressed_.erase(index);
    for (const char* key : {"name", "extras"}) {
      if (old[key]) view[key] = *old[key].value();
    }
    root_["bufferViews"][index] = std::move(view);
  }
  added_bytes_ += bytes.size();
  added_.push_back({index, std::move(bytes), alignment});
  return index;
}

Binary Document::finish() {
  std::vector<NewRange> ranges;
  for (const auto& [index, bytes] : decompressed_) {
    const Json old = importing::meshopt_extension(file_["bufferViews"].item(index));
    nlohmann::json& extensions = root_["bufferViews"][index]["extensions"];
    const auto& [first, second] = importing::meshopt_names;
    nlohmann::json& extension = extensions[Json(&extensions, "")[first] ? first : second];
    dropped_.push_back(range_of(old));
    extension.erase("buffer");
    ranges.push_back(
        {&extension, compressed_.emplace_back(compress(extension, bytes, keep_first_corners_)), 4});
  }
  for (const auto& [view, bytes, alignment] : added_) {
    ranges.push_back({&root_["bufferViews"][view], bytes, alignment});
  }
  return join_buffers(file_, root_, dropped_, ranges);
}

}  // namespace backcull::exporting
