#include "document/binary.hpp"

#include <algorithm>
#include <array>

#include "document/document.hpp"
#include "maths/whole_numbers.hpp"

namespace backcull::exporting {
namespace {

/// Bytes move only by multiples of this, the most that any extension asks of a view's offset.
constexpr std::size_t kept_alignment = 8;

struct LiveRange {
  BufferRange range;
  nlohmann::json* owner;
};

/// For each buffer, in their order: its views, and whatever in an extension names bytes as they do.
std::vector<std::vector<LiveRange>> find_ranges(GltfFile& file, nlohmann::json& root) {
  std::vector<std::vector<LiveRange>> ranges(file["buffers"].size());
  const auto add = [&](nlohmann::json& owner, const std::string& place) {
    const Json checked(&owner, place);
    const std::size_t buffer = checked["buffer"].index_into(file["buffers"]);
    if (has_data(file, buffer)) file.slice(checked);  // Which refuses it if it is out of range.
    ranges[buffer].push_back({range_of(checked), &owner});
    return true;
  };
  for (std::size_t i = 0; i < file["bufferViews"].size(); ++i) {
    nlohmann::json& view = root["bufferViews"][i];
    if (view.contains("buffer")) add(view, concat("bufferViews[", i, "]"));
  }
  for_each_object(root, [&](nlohmann::json& object, bool in_extension) {
    if (!in_extension || !object.contains("buffer") || !object.contains("byteLength")) return;
    importing::or_if_malformed(false, [&] { return add(object, ""); });
  });
  for (std::vector<LiveRange>& list : ranges) {
    std::ranges::sort(list, {}, [](const LiveRange& live) { return live.range.start; });
  }
  return ranges;
}

/// Appends one buffer. The bytes between its ranges stay too, unless some of them were dropped.
void append_buffer(std::string_view bytes, std::span<const LiveRange> ranges,
                   std::span<const BufferRange> dropped, Binary& binary) {
  const auto was_dropped = [&](std::uint64_t start, std::uint64_t end) {
    while (!dropped.empty() && dropped.front().end <= start) dropped = dropped.subspan(1);
    return start < end && !dropped.empty() && dropped.front().start < end;
  };
  std::uint64_t start = 0;  // Of the piece that is being gathered,
  std::uint64_t end = 0;    // and of its last range.
  for (const auto& [range, owner] : ranges) {
    if (was_dropped(end, range.start)) {
      binary.append(bytes.substr(start, end - start), kept_alignment);
      start = range.start / kept_alignment * kept_alignment;
    }
    end = std::max(end, range.end);
    (*owner)["buffer"] = 0;
    const std::uint64_t offset = round_up(binary.size, kept_alignment) + range.start - start;
    if (offset != range.start) (*owner)["byteOffset"] = offset;
  }
  if (!was_dropped(end, bytes.size())) end = bytes.size();
  binary.append(bytes.substr(start, end - start), kept_alignment);
}

}  // namespace

BufferRange range_of(const Json& owner) {
  const std::uint64_t start = owner["byteOffset"].integer_or(0);
  return {owner["buffer"].integer(), start, start + owner["byteLength"].integer()};
}

bool has_data(const GltfFile& file, std::size_t buffer) {
  return file["buffers"].item(buffer)["uri"] || (buffer == 0 && !file.container().binary.empty());
}

std::uint64_t Binary::append(std::string_view bytes, std::size_t alignment) {
  static constexpr std::array<char, 64> zeros{};
  const std::uint64_t offset = round_up(size, alignment);
  if (offset > size) pieces.emplace_back(zeros.data(), offset - size);
  if (!bytes.empty()) pieces.push_back(bytes);
  size = offset + bytes.size();
  return offset;
}

std::string Binary::joined() const {
  std::string bytes;
  bytes.reserve(size);
  for (const std::string_view piece : pieces) bytes += piece;
  return bytes;
}

Binary join_buffers(GltfFile& file, nlohmann::json& root, std::span<const BufferRange> dropped,
                    std::span<const NewRange> added) {
  const std::vector<std::vector<LiveRange>> ranges = find_ranges(file, root);
  std::map<std::uint64_t, std::vector<BufferRange>> gone;
  for (const BufferRange& range : dropped) gone[range.buffer].push_back(range);

  Binary binary;
  nlohmann::json buffers = nlohmann::json::array({nlohmann::json::object()});
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    nlohmann::json& description = root["buffers"][i];
    if (!has_data(file, i)) {
      for (const LiveRange& live : ranges[i]) (*live.owner)["buffer"] = buffers.size();
      buffers.push_back(description);
      continue;
    }
    std::ranges::sort(gone[i], {}, &BufferRange::start);
    append_buffer(file.buffer(i), ranges[i], gone[i], binary);
    // The joined buffer holds more than a fallback. Of other members, the first buffer's win.
    for (const char* name : importing::meshopt_names) remove_extension(description, name);
    description.update(buffers[0], true);
    buffers[0] = description;
  }
  for (const auto& [owner, bytes, alignment] : added) {
    owner->update({{"buffer", 0},
                   {"byteOffset", binary.append(bytes, alignment)},
                   {"byteLength", bytes.size()}});
  }
  buffers[0].erase("uri");
  buffers[0]["byteLength"] = binary.size;
  root["buffers"] = std::move(buffers);
  return binary;
}

}  // namespace backcull::exporting
