#include <backcull/asset.hpp>

#include "layout/cull_layout.hpp"
#include "maths/affine.hpp"
#include "platform/files.hpp"
#include "reader/open_pvs.hpp"
#include "reader/read_directory.hpp"
#include "reader/read_header.hpp"
#include "reader/validate.hpp"

#include <algorithm>

namespace backcull {
namespace {

using Bytes = std::span<const std::byte>;

Bytes slice(Bytes bytes, std::uint64_t offset, std::uint64_t size) {
  check(offset <= bytes.size() && size <= bytes.size() - offset, "a section lies outside the file");
  return bytes.subspan(static_cast<std::size_t>(offset), static_cast<std::size_t>(size));
}

template <class T>
void bind(std::span<const T>& values, Bytes bytes) {
  check(values.empty(), "a section appears twice");
  check(bytes.size() % sizeof(T) == 0, "a section has a wrong size");
  values = {reinterpret_cast<const T*>(bytes.data()), bytes.size() / sizeof(T)};
}

template <class T>
T bind_one(std::span<const T>& value, Bytes bytes) {
  bind(value, bytes);
  check(value.size() == 1, "a section has a wrong size");
  return value.front();
}

/// What a Mesh points to that is not in the file's bytes, or copies from them.
struct MeshStorage {
  std::vector<Attribute> attributes;
  std::vector<Joint> joints;
  std::span<const double> tolerance;
  std::span<const std::uint32_t> order;
  std::span<const std::uint64_t> checksum;
  Bytes pvs;
};

void bind_section(const file::SectionEntry& section, Bytes bytes, Mesh& mesh,
                  MeshStorage& storage) {
  const auto [first, second, third] = section.parameters;
  switch (section.tag) {
    case file::Tag::cull_data:
      return bind(mesh.cull_data, bytes);
    case file::Tag::indices:
      return bind(mesh.indices, bytes);
    case file::Tag::positions:
      return bind(mesh.positions, bytes);
    case file::Tag::attribute:
      if (first > static_cast<std::uint32_t>(Semantic::morph_normal)) break;
      storage.attributes.push_back({static_cast<Semantic>(first), second, third});
      return bind(storage.attributes.back().values, bytes);
    case file::Tag::joint_indices:
      mesh.skin.influences = first;
      return bind(mesh.skin.joint_indices, bytes);
    case file::Tag::weights:
      return bind(mesh.skin.weights, bytes);
    case file::Tag::masks:
      mesh.mask_grid = first;
      return bind(mesh.masks, bytes);
    case file::Tag::meshlets:
      return bind(mesh.meshlets, bytes);
    case file::Tag::meshlet_vertices:
      return bind(mesh.meshlet_vertices, bytes);
    case file::Tag::meshlet_triangles:
      return bind(mesh.meshlet_triangles, bytes);
    case file::Tag::gpu_clusters:
      return bind(mesh.gpu_clusters, bytes);
    case file::Tag::tolerance:
      mesh.position_tolerance = bind_one(storage.tolerance, bytes);
      return;
    case file::Tag::order:
      mesh.plain_order = bind_one(storage.order, bytes) == file::plain_order;
      mesh.kept_order = storage.order.front() == file::kept_order;
      return;
    case file::Tag::checksum:
      mesh.checksum = bind_one(storage.checksum, bytes);
      return;
    case file::Tag::pvs:
      check(section.mesh == 0 && !bytes.empty(), "the baked visibility is out of place");
      return bind(storage.pvs, bytes);
  }
  require((section.flags & file::SectionEntry::required) == 0, ErrorCode::newer_version,
          "written by a newer version: it has a required section that this release does not know");
}

Mesh describe_mesh(const file::MeshEntry& entry) {
  return {.name = entry.name,
          .material = entry.material,
          .triangle_count = entry.triangle_count,
          .vertex_count = entry.vertex_count,
          .cluster_count = entry.cluster_count,
          .box = entry.box,
          .winding = (entry.flags & file::MeshEntry::clockwise) != 0 ? Winding::cw : Winding::ccw,
          .double_sided = (entry.flags & file::MeshEntry::double_sided) != 0,
          .deforming = (entry.flags & file::MeshEntry::deforming) != 0};
}

/// Runs `body` on the path as a string, and puts the path in front of any failure's message.
template <class Return, class Body>
Return guarded_with_path(std::string_view path, const Body& body) noexcept {
  return guarded<Return>([&] {
    const std::string name(path);
    try {
      return body(name);
    } catch (const Failure& failure) {
      throw Failure(failure.error().code, name + ": " + failure.what());
    }
  });
}

}  // namespace

struct BACKCULL_PRIVATE Asset::State {
  explicit State(platform::FileBytes source) : file(std::move(source)) {
    const file::Header header = read_header(file.bytes, file.bytes.size());
    check_body(header, file.bytes);
    directory =
        file::read_directory(slice(file.bytes, header.directory_offset, header.directory_size));
    load_meshes();
    load_instances();
    load_pvs();
    for (const auto& [key, value] : directory.properties) properties.push_back({key, value});
  }

  void load_meshes() {
    for (const file::MeshEntry& entry : directory.meshes) meshes.push_back(describe_mesh(entry));
    storage.resize(meshes.size());
    const Bytes readable = file.bytes.first(file.bytes.size() - layout::overread);
    std::uint64_t end = sizeof(file::Header);
    for (const file::SectionEntry& section : directory.sections) {
      check(section.offset >= end && section.offset % file::section_alignment == 0,
            "a section is out of place");
      check(section.mesh < meshes.size(), "a section belongs to no mesh");
      bind_section(section, slice(readable, section.offset, section.size), meshes[section.mesh],
                   storage[section.mesh]);
      end = section.offset + section.size;
    }
    for (std::size_t i = 0; i < meshes.size(); ++i) {
      for (const auto& [name, joint_from_object] : directory.meshes[i].joints) {
        storage[i].joints.push_back({name, joint_from_object});
      }
      meshes[i].attributes = storage[i].attributes;
      meshes[i].skin.joints = storage[i].joints;
      validate_mesh(meshes[i]);
    }
  }

  void load_instances() {
    Box bounds = empty_box;
    for (const auto& [name, mesh, world_from_object] : directory.instances) {
      check(mesh < meshes.size(), "an instance places no mesh");
      check(all_finite(world_from_object.elements) && is_affine(world_from_object),
            "an instance's transform is not affine and finite");
      instances.push_back({name, mesh, world_from_object});
      bounds = merge(bounds, transform_box(world_from_object, meshes[mesh].box));
    }
    if (!instances.empty()) box = bounds;
  }

  void load_pvs() {
    if (storage.empty() || storage.front().pvs.empty()) return;
    pvs = open_pvs(storage.front().pvs, meshes, instances);
    for (Mesh& mesh : meshes) mesh.pvs = &*pvs;
  }

  platform::FileBytes file;
  file::Directory directory;
  std::vector<MeshStorage> storage;
  std::vector<Mesh> meshes;
  std::vector<Instance> instances;
  std::vector<Property> properties;
  std::optional<layout::OpenPvs> pvs;
  Box box;
};

Result<Asset> Asset::open(std::string_view path) noexcept {
  return guarded_with_path<Result<Asset>>(path, [](const std::string& name) {
    return Asset(std::make_shared<State>(platform::read_file(name, read_header)));
  });
}

Result<Asset> Asset::open_mapped(std::string_view path) noexcept {
  return guarded_with_path<Result<Asset>>(path, [](const std::string& name) {
    return Asset(std::make_shared<State>(platform::map_file(name)));
  });
}

Result<Asset> Asset::open_memory(Bytes bytes) noexcept {
  return guarded<Result<Asset>>([&] {
    platform::FileBytes source{.bytes = bytes};
    if (reinterpret_cast<std::uintptr_t>(bytes.data()) % alignof(double) != 0) {
      const auto copy = std::make_shared<std::vector<std::byte>>(bytes.begin(), bytes.end());
      source = {*copy, copy};
    }
    return Asset(std::make_shared<State>(std::move(source)));
  });
}

std::span<const Mesh> Asset::meshes() const noexcept {
  return state_->meshes;
}

std::span<const Instance> Asset::instances() const noexcept {
  return state_->instances;
}

std::span<const Property> Asset::properties() const noexcept {
  return state_->properties;
}

const Pvs* Asset::pvs() const noexcept {
  return state_->pvs ? &*state_->pvs : nullptr;
}

Box Asset::box() const noexcept {
  return state_->box;
}

Bytes Asset::bytes() const noexcept {
  return state_->file.bytes;
}

std::optional<Error> write_file(std::string_view path, Bytes bytes) noexcept {
  return write_pieces(path, {&bytes, 1});
}

std::optional<Error> write_pieces(std::string_view path, std::span<const Bytes> pieces) noexcept {
  return guarded_with_path<std::optional<Error>>(path, [&](const std::string& name) {
    platform::replace_file(name, pieces);
    return std::nullopt;
  });
}

}  // namespace backcull
