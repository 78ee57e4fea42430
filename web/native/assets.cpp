// Opening and describing assets, for src/asset.ts and src/mesh.ts.

#include "calls.hpp"
#include "given_geometry.hpp"
#include "open_asset.hpp"

#include <algorithm>

namespace backcull::web {
namespace {

/// Throws unless the mesh was baked for this geometry.
bool check(const Asset& asset, std::size_t index, const GivenGeometry& given) {
  return with_arrays(given, [&](const MeshArrays& arrays) {
    return value_or_throw(asset.mesh_for(index, arrays)) != nullptr;
  });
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
    return new AssetHandle(new OpenAsset{std::move(owned),
                                         asset,
                                         {meshes.begin(), meshes.end()},
                                         decltype(OpenAsset::given)(meshes.size())});
  });
}

BACKCULL_WEB_EXPORT(closeAsset)(AssetHandle* handle)->void {
  delete handle;
}

BACKCULL_WEB_EXPORT(findMesh)(const AssetHandle* handle, std::size_t index)->const Mesh* {
  return &(*handle)->meshes[index];
}

BACKCULL_WEB_EXPORT(describeMesh)(const Mesh* described)->void {
  const Mesh& mesh = *described;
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
      .number(static_cast<std::uint32_t>(mesh.checksum))
      .number(!mesh.pose_data.empty())
      .number(mesh.joint_count)
      .array(mesh.morph_weights);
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
(const AssetHandle* handle, std::size_t index, const GivenGeometry* given)->bool {
  return attempt([&] { return check((*handle)->asset, index, *given); });
}

/// Copies the positions and the indices.
BACKCULL_WEB_EXPORT(setGeometry)
(const AssetHandle* handle, std::size_t index, const GivenGeometry* given)->bool {
  return attempt([&] {
    OpenAsset& open = **handle;
    Mesh& mesh = open.meshes[index];
    const auto positions = given->positions.span();
    const auto indices = given->indices.span();
    const std::size_t vertex_count = positions.size() / 3;
    require(indices.size() / 3 == mesh.triangle_count, ErrorCode::mismatch,
            "the mesh was baked for another number of triangles");
    require_argument(std::ranges::all_of(indices, [&](std::size_t i) { return i < vertex_count; }),
                     "an index is past the last vertex");
    if (mesh.checksum != 0) check(open.asset, index, *given);

    open.given[index] = std::make_shared<OpenAsset::Geometry>(OpenAsset::Geometry{
        {positions.begin(), positions.end()}, {indices.begin(), indices.end()}});
    mesh.positions = open.given[index]->positions;
    mesh.indices = open.given[index]->indices;
    mesh.vertex_count = static_cast<std::uint32_t>(vertex_count);
    return true;
  });
}

}  // namespace backcull::web
