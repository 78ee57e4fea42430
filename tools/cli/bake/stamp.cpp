#include "bake/stamp.hpp"

#include "content_hash.hpp"
#include "files/files.hpp"
#include "platform/file_system.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <map>

namespace backcull::tools {
namespace {

constexpr std::string_view name_key = "source";
constexpr std::string_view companion_key = "source_file_";  // Followed by a number.
constexpr std::string_view hash_key = "source_hash";
constexpr const char* absent = "absent";  // In place of a hash.

std::string hash_contents(const Path& path) {
  if (!platform::is_regular(path)) return absent;
  ContentHash hasher;
  read_in_pieces(path, [&](std::string_view piece) { hasher.add(piece); });
  return hasher.hex();
}

/// Text that differs whenever the settings could give other bytes.
std::string describe(const BakeRequest& request) {
  // Naming every member stops the build when one is added and forgotten here.
  const auto& [preset, sides, winding, rest_pose, viewpoints, eyes, test_cost, max_vertices,
               max_triangles, mask_grid, meshlets, gpu_clusters, geometry, properties,
               threads_do_not_matter, progress_does_not_matter, position_tolerance, draw_cost, pvs,
               keep_order] = request.options;
  const auto& [convert_fbx, movable] = request.import_options;
  std::string text = fmt::format("{} {} {} {} {} {} {} {} {} {} {} {}", static_cast<int>(preset),
                                 static_cast<int>(sides), static_cast<int>(winding), rest_pose,
                                 static_cast<int>(viewpoints), test_cost.value_or(-1), max_vertices,
                                 max_triangles, mask_grid, meshlets, gpu_clusters, geometry);
  text += fmt::format(" draws {} order {}", draw_cost.value_or(-1), static_cast<int>(keep_order));
  if (preset == Preset::meshlets) text += fmt::format(" runs {}", Meshlet::max_runs);
  if (position_tolerance > 0) text += fmt::format(" tolerance {}", position_tolerance);
  if (pvs) text += fmt::format(" pvs {}", request.pvs_effort);
  for (const std::string& name : movable) text += fmt::format(" movable {}:{}", name.size(), name);
  if (convert_fbx) text += " convert";
  for (const Vector3& eye : eyes) text += fmt::format(" {},{},{}", eye[0], eye[1], eye[2]);
  for (const auto& [key, value] : properties) {
    text += fmt::format(" {}:{}={}:{}", key.size(), key, value.size(), value);
  }
  return text;
}

/// The hashes of the files that an output is made from.
struct SourceHashes {
  std::string model;
  std::map<Path, std::string> companions;
  /// Of files that the model names by absolute path. Their names stay out of the stamp, so such a
  /// model matches its stamp only once it has been imported again.
  std::vector<std::string> elsewhere;
};

std::string hash_sources(const Path& model, const SourceHashes& hashes,
                         const BakeRequest& request) {
  ContentHash hasher;
  const auto add = [&](std::string_view text) {
    hasher.add(fmt::format("{}:{}", text.size(), text));
  };
  add(BACKCULL_VERSION);
  add(describe(request));
  add(model.filename().string());
  add(hashes.model);
  for (const auto& [companion, hash] : hashes.companions) {
    add(companion.generic_string());
    add(hash);
  }
  for (const std::string& hash : hashes.elsewhere) add(hash);
  return hasher.hex();
}

/// `file` as the model spells it, if the importer made it by appending to the model's folder.
std::optional<Path> relative_to(const Path& folder, const Path& file) {
  const std::vector<Path> start = folder.parts();
  const std::vector<Path> whole = file.parts();
  const auto [unmatched, rest] = std::ranges::mismatch(start, whole);
  if (unmatched != start.end()) return std::nullopt;
  Path relative;
  for (auto part = rest; part != whole.end(); ++part) {
    if (*part != ".") relative = relative / *part;
  }
  return relative;
}

}  // namespace

Stamp make_stamp(const Path& model, const ImportedModel& imported, const BakeRequest& request) {
  const Path folder = platform::from_root(model).parent_path();
  SourceHashes hashes{.model = imported.file_hashes.front()};
  const auto add = [&](const std::string& file, std::string hash) {
    const std::optional<Path> relative = relative_to(folder, platform::from_root(file));
    if (!relative) {
      hashes.elsewhere.push_back(std::move(hash));
    } else if (*relative != model.filename()) {
      hashes.companions.emplace(*relative, std::move(hash));
    }
  };
  for (std::size_t i = 0; i < imported.files_read.size(); ++i) {
    const std::string& file = imported.files_read[i];
    add(file, imported.file_hashes[i].empty() ? hash_contents(file) : imported.file_hashes[i]);
  }
  for (const std::string& file : imported.files_missing) add(file, absent);

  Stamp stamp{.hash = hash_sources(model, hashes, request)};
  for (const auto& entry : hashes.companions) stamp.companions.push_back(entry.first);
  return stamp;
}

std::optional<Path> changed_since_read(const ImportedModel& imported) {
  for (std::size_t i = 0; i < imported.files_read.size(); ++i) {
    const std::string& hash = imported.file_hashes[i];
    if (!hash.empty() && hash != hash_contents(imported.files_read[i]))
      return imported.files_read[i];
  }
  return std::nullopt;
}

void record_stamp(const Stamp& stamp, const Path& model, BakeOptions& options) {
  options.properties.emplace_back(name_key, model.filename().string());
  for (std::size_t i = 0; i < stamp.companions.size(); ++i) {
    options.properties.emplace_back(fmt::format("{}{}", companion_key, i + 1),
                                    stamp.companions[i].generic_string());
  }
  options.properties.emplace_back(hash_key, stamp.hash);
}

bool is_stamp_key(std::string_view key) {
  return key == name_key || key == hash_key || key.starts_with(companion_key);
}

Stamp recorded_stamp(const Asset& asset) {
  Stamp stamp;
  for (const Property& property : asset.properties()) {
    if (property.key == hash_key) stamp.hash = property.value;
    if (property.key.starts_with(companion_key)) stamp.companions.emplace_back(property.value);
  }
  return stamp;
}

std::optional<std::vector<Path>> unchanged_sources(const Stamp& stamp, const Path& model,
                                                   const BakeRequest& request) {
  try {
    SourceHashes hashes{.model = hash_contents(model)};
    for (const Path& companion : stamp.companions) {
      hashes.companions.emplace(companion, hash_contents(model.parent_path() / companion));
    }
    if (stamp.hash != hash_sources(model, hashes, request)) return std::nullopt;
  } catch (const std::runtime_error&) {
    return std::nullopt;  // The model may no longer need the file that cannot be read.
  }
  std::vector<Path> sources{model};
  for (const Path& companion : stamp.companions) {
    Path file = model.parent_path() / companion;
    if (platform::is_regular(file)) sources.push_back(std::move(file));
  }
  return sources;
}

}  // namespace backcull::tools
