// Opening and describing assets, for src/asset.ts and src/mesh.ts.

#include "calls.hpp"
#include "open_asset.hpp"

#include <algorithm>

namespace backcull::web {
namespace {

MeshArrays arrays_of(std::span<const float> positions, std::span<const std::uint32_t> indices) {
  return {
      .positions = positions.data(), .vertex_count = positions.size() / 3, .indices32 = indices};
}

}  // namespace

/// Takes over `bytes`, which came from allocate().
BACKCULL_WEB_EXPORT(openAsset)(std::byte* bytes, std::size_t size)->AssetHandle* {
  std::unique_ptr<std::byte, OpenAsset::Free> owned(bytes);
  return attempt([&] {
    const Asset asset = value_or_throw(Asset::open_memory({bytes, size}));
    const auto meshes = asset.meshes();
    Reply()
        .number(static_cast<double>(meshes.size()))
        .number(static_cast<double>(asset.instances().size()))
        .number(static_cast<double>(asset.properties().size()))
        .number(asset.pvs() != nullptr)
        .each(asset.box().low)
        .each(asset.box().high);
    return new AssetHandle(new OpenAsset{std::move(owned), asset, {meshes.begin(), meshes.end()}});
  });
}

BACKCULL_WEB_EXPORT(closeAsset)(AssetHandle* handle)->void {
  delete handle;
}

BACKCULL_WEB_EXPORT(describeMesh)(const AssetHandle* handle, std::size_t index)->const Mesh* {
  const Mesh& mesh = (*handle)->meshes[index];
  Reply()
      .array(mesh.name)
      .array(mesh.material)
      .number(mesh.triangle_count)
      .number(mesh.vertex_count)
      .number(mesh.cluster_count)
      .each(mesh.box.low)
      .each(mesh.box.high)
      .number(mesh.winding == Winding::cw)
      .number(mesh.double_sided)
      .number(mesh.deforming)
      .number(static_cast<std::uint32_t>(mesh.checksum >> 32))
      .number(static_cast<std::uint32_t>(mesh.checksum));
  return &mesh;
}

BACKCULL_WEB_EXPORT(describeGeometry)(const AssetHandle* handle, std::size_t index)->std::size_t {
  const Mesh& mesh = (*handle)->asset.meshes()[index];
  Reply().array(mesh.positions).array(mesh.indices);
  return mesh.attributes.size();
}

BACKCULL_WEB_EXPORT(describeAttribute)(const Mesh* mesh, std::size_t index)->void {
  const Attribute& attribute = mesh->attributes[index];
  Reply()
      .number(static_cast<int>(attribute.semantic))
      .number(attribute.set)
      .number(attribute.components)
      .array(attribute.values);
}

BACKCULL_WEB_EXPORT(describeInstance)(const AssetHandle* handle, std::size_t index)->void {
  const Asset& asset = (*handle)->asset;
  const Instance& instance = asset.instances()[index];
  const auto [first_bit, hides] = asset.pvs() != nullptr
                                      ? asset.pvs()->instances[index]
                                      : PvsInstance{PvsInstance::never_dropped, 0};
  Reply()
      .array(instance.name)
      .number(instance.mesh)
      .each(instance.world_from_object.elements)
      .number(first_bit != PvsInstance::never_dropped)
      .number(hides);
}

BACKCULL_WEB_EXPORT(describeProperty)(const AssetHandle* handle, std::size_t index)->void {
  const Property& property = (*handle)->asset.properties()[index];
  Reply().array(property.key).array(property.value);
}

BACKCULL_WEB_EXPORT(checkGeometry)
(const AssetHandle* handle, std::size_t index, const float* positions, std::size_t float_count,
 const std::uint32_t* indices, std::size_t index_count)
    ->bool {
  return attempt([&] {
    const MeshArrays arrays = arrays_of({positions, float_count}, {indices, index_count});
    return value_or_throw((*handle)->asset.mesh_for(index, arrays)) != nullptr;
  });
}

/// Copies the arrays.
BACKCULL_WEB_EXPORT(setGeometry)
(const AssetHandle* handle, std::size_t index, const float* positions, std::size_t float_count,
 const std::uint32_t* indices, std::size_t index_count)
    ->bool {
  return attempt([&] {
    OpenAsset& open = **handle;
    Mesh& mesh = open.meshes[index];
    OpenAsset::Geometry copy{{positions, positions + float_count},
                             {indices, indices + index_count}};
    const MeshArrays arrays = arrays_of(copy.positions, copy.indices);
    require(index_count / 3 == mesh.triangle_count, ErrorCode::mismatch,
            "the mesh was baked for another number of triangles");
    require_argument(
        std::ranges::all_of(copy.indices, [&](std::size_t i) { return i < arrays.vertex_count; }),
        "an index is past the last vertex");
    if (mesh.checksum != 0) value_or_throw(open.asset.mesh_for(index, arrays));

    open.given.resize(open.meshes.size());
    open.given[index] = std::move(copy);
    mesh.positions = open.given[index].positions;
    mesh.indices = open.given[index].indices;
    mesh.vertex_count = static_cast<std::uint32_t>(arrays.vertex_count);
    return true;
  });
}

}  // namespace backcull::web
