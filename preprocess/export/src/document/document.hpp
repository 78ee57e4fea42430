// A glTF file that is being edited. Unknown extensions may refer to accessors and buffer views by
// index, so those are never removed or renumbered.
#pragma once

#include <nlohmann/json.hpp>

#include <deque>
#include <functional>
#include <map>
#include <span>

#include "document/binary.hpp"
#include "gltf_terms.hpp"

namespace backcull::exporting {

/// Calls `visit` with every object but those in `extras`, and whether it is within an extension.
void for_each_object(nlohmann::json& root, const std::function<void(nlohmann::json&, bool)>& visit);

void remove_extension(nlohmann::json& owner, const std::string& name);

/// Refuses JSON that is nested too deeply to be copied and written.
void check_nesting(const Json& root);

class Document {
 public:
  /// The file must be made from bytes that may be written to.
  explicit Document(GltfFile& file);

  /// Its JSON is as it was read, but its buffers show what edit_view() has changed.
  GltfFile& file() const { return file_; }
  nlohmann::json& root() { return root_; }
  nlohmann::json& primitive(const GltfPrimitive& place);
  /// Adds to one of the root's arrays, and returns the index.
  std::size_t append(const std::string& array, nlohmann::json item);
  /// Lists an extension as used, and not as required.
  void declare(const std::string& extension);
  void undeclare(const std::string& extension);

  /// The start of each copy of a view's bytes, to be changed in place. A compressed view may have a
  /// plain copy too. It is compressed again, with its filter never undone.
  std::vector<char*> edit_view(std::size_t index);
  /// Compressing must then not turn any triangle round to start at another corner.
  void keep_first_corners() { keep_first_corners_ = true; }
  /// Says that one `bufferView` member no longer names this view. After the last, the next
  /// add_view() takes its place, and its bytes are dropped.
  void release_view(std::size_t index);
  /// `view` holds the new view's members, apart from where it is. Returns its index.
  std::size_t add_view(std::string bytes, nlohmann::json view = nlohmann::json::object(),
                       std::size_t alignment = 4);
  std::uint64_t added_bytes() const { return added_bytes_; }

  /// Joins the buffers into the first, which is left without a URI, and ends the editing. The views
  /// that were added come last, in their order.
  Binary finish();

 private:
  struct Added {
    std::size_t view;
    std::string bytes;
    std::size_t alignment;
  };

  GltfFile& file_;
  nlohmann::json root_;
  std::vector<std::size_t> references_;  ///< For each view.
  std::deque<std::size_t> free_views_;
  std::vector<BufferRange> dropped_;
  std::map<std::size_t, std::span<char>> decompressed_;
  std::deque<std::string> compressed_;
  std::deque<Added> added_;
  std::uint64_t added_bytes_ = 0;
  bool keep_first_corners_ = false;
};

}  // namespace backcull::exporting
