#include <backcull/asset.hpp>

#include "layout/cull_layout.hpp"
#include "maths/affine.hpp"
#include "out_of_memory.hpp"
#include "platform/files.hpp"
#include "reader/open_pose.hpp"
#include "reader/open_pvs.hpp"
#include "reader/read_directory.hpp"
#include "reader/read_header.hpp"
#include "reader/validate.hpp"

#include <algorithm>

namespace backcull {
namespace {

using Bytes = std::span<const std::byte>;

/// The one fault that is not damage to the file.
constexpr char unknown_section[] =
    "written by a newer version: it has a required section that this release does not know";

/// Narrows `bytes` to a part of them.
Damage slice(Bytes& bytes, std::uint64_t offset, std::uint64_t size) {
  BACKCULL_CHECK(offset <= bytes.size() && size <= bytes.size() - offset,
                 "a section lies outside the file");
  bytes = bytes.subspan(static_cast<std::size_t>(offset), static_cast<std::size_t>(size));
  return nullptr;
}

template <class T>
Damage bind_array(std::span<const T>& values, Bytes bytes) {
  BACKCULL_CHECK(values.empty(), "a section appears twice");
  BACKCULL_CHECK(bytes.size() % sizeof(T) == 0, "a section has a wrong size");
  values = {reinterpret_cast<const T*>(bytes.data()), bytes.size() / sizeof(T)};
  return nullptr;
}

template <class T>
Damage bind_one(std::span<const T>& value, Bytes bytes) {
  BACKCULL_STEP(bind_array(value, bytes));
  BACKCULL_CHECK(value.size() == 1, "a section has a wrong size");
  return nullptr;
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

Damage bind_section(const file::SectionEntry& section, Bytes bytes, Mesh& mesh,
                    MeshStorage& storage) {
  const auto [first, second, third] = section.parameters;
  switch (section.tag) {
    case file::Tag::cull_data:
      return bind_array(mesh.cull_data, bytes);
    case file::Tag::indices:
      return bind_array(mesh.indices, bytes);
    case file::Tag::positions:
      return bind_array(mesh.positions, bytes);
    case file::Tag::attribute:
      if (first > static_cast<std::uint32_t>(Semantic::morph_normal)) break;
      storage.attributes.push_back({static_cast<Semantic>(first), second, third});
      return bind_array(storage.attributes.back().values, bytes);
    case file::Tag::joint_indices:
      mesh.skin.influences = first;
      return bind_array(mesh.skin.joint_indices, bytes);
    case file::Tag::weights:
      return bind_array(mesh.skin.weights, bytes);
    case file::Tag::masks:
      mesh.mask_grid = first;
      return bind_array(mesh.masks, bytes);
    case file::Tag::meshlets:
      return bind_array(mesh.meshlets, bytes);
    case file::Tag::meshlet_vertices:
      return bind_array(mesh.meshlet_vertices, bytes);
    case file::Tag::meshlet_triangles:
      return bind_array(mesh.meshlet_triangles, bytes);
    case file::Tag::gpu_clusters:
      return bind_array(mesh.gpu_clusters, bytes);
    case file::Tag::meshlet_runs:
      return bind_array(mesh.meshlet_runs, bytes);
    case file::Tag::tolerance:
      BACKCULL_STEP(bind_one(storage.tolerance, bytes));
      mesh.position_tolerance = storage.tolerance.front();
      return nullptr;
    case file::Tag::order:
      BACKCULL_STEP(bind_one(storage.order, bytes));
      mesh.plain_order = storage.order.front() == file::plain_order;
      mesh.kept_order = storage.order.front() == file::kept_order;
      return nullptr;
    case file::Tag::checksum:
      BACKCULL_STEP(bind_one(storage.checksum, bytes));
      mesh.checksum = storage.checksum.front();
      return nullptr;
    case file::Tag::pose_data:
      return bind_array(mesh.pose_data, bytes);
    case file::Tag::pvs:
      BACKCULL_CHECK(section.mesh == 0 && !bytes.empty(), "the baked visibility is out of place");
      return bind_array(storage.pvs, bytes);
  }
  return (section.flags & file::SectionEntry::required) == 0 ? nullptr : unknown_section;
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

Error in_file(std::string_view path, Error error) {
  error.message.insert(0, ": ").insert(0, path);
  return error;
}

}  // namespace

struct BACKCULL_PRIVATE Asset::State {
  static Result<Asset> open(platform::FileBytes source) {
    if (auto error = check_header(source.bytes, source.bytes.size())) return *std::move(error);
    auto state = std::make_shared<State>();
    state->file = std::move(source);
    const Damage damage = state->load();
    if (damage == unknown_section) return Error{ErrorCode::newer_version, damage};
    if (damage != nullptr) return corrupt(damage);
    return Asset(std::move(state));
  }

  static Result<Asset> open(std::string_view path, Result<platform::FileBytes> source) {
    Result<Asset> asset = source ? open(*std::move(source)) : source.error();
    if (!asset) return in_file(path, asset.error());
    return asset;
  }

  Damage load() {
    const file::Header header = read_header(file.bytes);
    BACKCULL_CHECK(header.body_checksum == file::body_checksum(file.bytes),
                   "the checksum is wrong");
    Bytes listing = file.bytes;
    BACKCULL_STEP(slice(listing, header.directory_offset, header.directory_size));
    BACKCULL_STEP(file::read_directory(listing, directory));
    BACKCULL_STEP(load_meshes());
    BACKCULL_STEP(load_instances());
    BACKCULL_STEP(load_pvs());
    for (const auto& [key, value] : directory.properties) properties.push_back({key, value});
    return nullptr;
  }

  Damage load_meshes() {
    for (const file::MeshEntry& entry : directory.meshes) meshes.push_back(describe_mesh(entry));
    storage.resize(meshes.size());
    const Bytes readable = file.bytes.first(file.bytes.size() - layout::overread);
    std::uint64_t end = sizeof(file::Header);
    for (const file::SectionEntry& section : directory.sections) {
      BACKCULL_CHECK(section.offset >= end && section.offset % file::section_alignment == 0,
                     "a section is out of place");
      BACKCULL_CHECK(section.mesh < meshes.size(), "a section belongs to no mesh");
      Bytes bytes = readable;
      BACKCULL_STEP(slice(bytes, section.offset, section.size));
      BACKCULL_STEP(bind_section(section, bytes, meshes[section.mesh], storage[section.mesh]));
      end = section.offset + section.size;
    }
    for (std::size_t i = 0; i < meshes.size(); ++i) {
      for (const auto& [name, joint_from_object] : directory.meshes[i].joints) {
        storage[i].joints.push_back({name, joint_from_object});
      }
      meshes[i].attributes = storage[i].attributes;
      meshes[i].skin.joints = storage[i].joints;
      BACKCULL_STEP(validate_mesh(meshes[i]));
      BACKCULL_STEP(open_pose(meshes[i]));
    }
    return nullptr;
  }

  Damage load_instances() {
    Box bounds = empty_box;
    for (const auto& [name, mesh, world_from_object] : directory.instances) {
      BACKCULL_CHECK(mesh < meshes.size(), "an instance places no mesh");
      BACKCULL_CHECK(all_finite(world_from_object.elements) && is_affine(world_from_object),
                     "an instance's transform is not affine and finite");
      instances.push_back({name, mesh, world_from_object});
      bounds = merge(bounds, transform_box(world_from_object, meshes[mesh].box));
    }
    if (!instances.empty()) box = bounds;
    return nullptr;
  }

  Damage load_pvs() {
    if (storage.empty() || storage.front().pvs.empty()) return nullptr;
    BACKCULL_STEP(open_pvs(storage.front().pvs, meshes, instances, pvs.emplace()));
    for (Mesh& mesh : meshes) mesh.pvs = &*pvs;
    return nullptr;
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
  return allocating<Result<Asset>>(
      [&] { return State::open(path, platform::read_file(std::string(path), check_header)); });
}

Result<Asset> Asset::open_mapped(std::string_view path) noexcept {
  return allocating<Result<Asset>>(
      [&] { return State::open(path, platform::map_file(std::string(path))); });
}

Result<Asset> Asset::open_memory(Bytes bytes) noexcept {
  return allocating<Result<Asset>>([&]() -> Result<Asset> {
    if (reinterpret_cast<std::uintptr_t>(bytes.data()) % alignof(double) == 0) {
      return State::open({.bytes = bytes});
    }
    const std::shared_ptr<std::byte> copy = platform::allocate_bytes(bytes.size());
    if (!copy) return out_of_memory();
    std::ranges::copy(bytes, copy.get());
    return State::open({{copy.get(), bytes.size()}, copy});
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
  return detail::write_pieces(path, {&bytes, 1});
}

std::optional<Error> detail::write_pieces(std::string_view path,
                                          std::span<const Bytes> pieces) noexcept {
  return allocating<std::optional<Error>>([&] {
    std::optional<Error> error = platform::replace_file(std::string(path), pieces);
    if (error) error = in_file(path, *std::move(error));
    return error;
  });
}

}  // namespace backcull
