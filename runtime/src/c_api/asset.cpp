// The C API: errors, assets and meshes.
#include "c_api/handles.hpp"

#include <vector>

using namespace backcull;
using namespace backcull::c_api;

static_assert(BACKCULL_ERROR_IO == static_cast<int>(ErrorCode::io));
static_assert(BACKCULL_ERROR_INVALID_ARGUMENT == static_cast<int>(ErrorCode::invalid_argument));
static_assert(BACKCULL_ERROR_MISMATCH == static_cast<int>(ErrorCode::mismatch));
static_assert(BACKCULL_SEMANTIC_MORPH_NORMAL == static_cast<int>(Semantic::morph_normal));
static_assert(sizeof(Meshlet) == 4 * sizeof(uint32_t));
static_assert(sizeof(GpuCluster) == 8 * sizeof(uint32_t));

namespace {

backcull_string to_string(std::string_view text) {
  return {text.empty() ? "" : text.data(), text.size()};
}

template <class To, class From>
const To* array_or_null(std::span<const From> values) {
  return values.empty() ? nullptr : reinterpret_cast<const To*>(values.data());
}

bool is_complete(const backcull_deformation& given) {
  return !missing(given.joint_indices, given.influences) &&
         !missing(given.weights, given.influences) &&
         !missing(given.morph_targets, given.morph_target_count);
}

Result<const Mesh*> deforming_mesh_for(const Asset& asset, size_t index, MeshArrays geometry,
                                       const backcull_deformation& given) {
  return allocating<Result<const Mesh*>>([&] {
    std::vector<std::span<const float>> targets(given.morph_target_count);
    for (size_t i = 0; i < targets.size(); ++i) {
      const float* offsets = given.morph_targets[i];
      if (offsets != nullptr) targets[i] = {offsets, 3 * geometry.vertex_count};
    }
    const size_t count = given.influences * geometry.vertex_count;
    const Deformation deformation{given.influences,
                                  {given.joint_indices, count},
                                  {given.weights, count},
                                  given.joint_count,
                                  targets};
    geometry.deformation = &deformation;
    return asset.mesh_for(index, geometry);
  });
}

}  // namespace

backcull_status c_api::fail(backcull_status status, std::string_view message,
                            backcull_error* error) {
  if (error == nullptr) return status;
  // The cause comes after the file's name, so a long message loses its start.
  if (message.size() >= sizeof error->message) {
    message.remove_prefix(message.size() - (sizeof error->message - 1));
    while (!message.empty() && (message.front() & 0xC0) == 0x80) message.remove_prefix(1);
  }
  error->message[message.copy(error->message, message.size())] = '\0';
  return status;
}

const char* backcull_status_text(backcull_status status) {
  switch (status) {
    case BACKCULL_OK:
      return "no error";
    case BACKCULL_ERROR_IO:
      return "cannot read the file";
    case BACKCULL_ERROR_NOT_BCULL:
      return "not a .bcull file";
    case BACKCULL_ERROR_NEWER_VERSION:
      return "needs a later release of backcull";
    case BACKCULL_ERROR_TRUNCATED:
      return "the file is cut short";
    case BACKCULL_ERROR_CORRUPT:
      return "the file is corrupt";
    case BACKCULL_ERROR_OUT_OF_MEMORY:
      return "out of memory";
    case BACKCULL_ERROR_INVALID_ARGUMENT:
      return "invalid argument";
    case BACKCULL_ERROR_MISMATCH:
      return "the cull data was baked for other triangles";
    case BACKCULL_ERROR_BUFFER_TOO_SMALL:
      return "the output buffer is too small";
    case BACKCULL_ERROR_NO_INDICES:
      return "there are not three indices for each triangle";
    case BACKCULL_ERROR_TOO_MANY_VERTICES:
      return "too many vertices for 16-bit indices";
    case BACKCULL_ERROR_WRONG_JOINT_COUNT:
      return "the pose does not have one matrix for each joint";
    case BACKCULL_ERROR_WRONG_WEIGHT_COUNT:
      return "the pose does not have one weight for each morph target";
    case BACKCULL_ERROR_NOT_FINITE:
      return "the pose is not finite, or a joint's matrix is not affine";
  }
  return "unknown status";
}

const char* backcull_version(void) {
  return BACKCULL_VERSION;
}

backcull_matrix backcull_matrix_from_floats(const float* sixteen) {
  return to_c(Matrix4::from_columns(sixteen));
}

backcull_status backcull_asset_open(const char* utf8_path, backcull_asset** asset,
                                    backcull_error* error) {
  return create(utf8_path != nullptr, asset, error, [&] { return Asset::open(utf8_path); });
}

backcull_status backcull_asset_open_mapped(const char* utf8_path, backcull_asset** asset,
                                           backcull_error* error) {
  return create(utf8_path != nullptr, asset, error, [&] { return Asset::open_mapped(utf8_path); });
}

backcull_status backcull_asset_open_memory(const void* bytes, size_t size, backcull_asset** asset,
                                           backcull_error* error) {
  return create(!missing(bytes, size), asset, error, [&] {
    return Asset::open_memory({static_cast<const std::byte*>(bytes), size});
  });
}

void backcull_asset_destroy(backcull_asset* asset) {
  delete asset;
}

backcull_box backcull_asset_box(const backcull_asset* asset) {
  return std::bit_cast<backcull_box>(asset->value.box());
}

size_t backcull_asset_mesh_count(const backcull_asset* asset) {
  return asset->value.meshes().size();
}

size_t backcull_asset_instance_count(const backcull_asset* asset) {
  return asset->value.instances().size();
}

size_t backcull_asset_property_count(const backcull_asset* asset) {
  return asset->value.properties().size();
}

const backcull_mesh* backcull_asset_mesh(const backcull_asset* asset, size_t index) {
  const std::span<const Mesh> meshes = asset->value.meshes();
  return index < meshes.size() ? to_c(&meshes[index]) : nullptr;
}

backcull_status backcull_asset_mesh_for(const backcull_asset* asset, size_t index,
                                        const backcull_geometry* geometry,
                                        const backcull_mesh** mesh, backcull_error* error) {
  return backcull_asset_mesh_for_deforming(asset, index, geometry, nullptr, mesh, error);
}

backcull_status backcull_asset_mesh_for_deforming(const backcull_asset* asset, size_t index,
                                                  const backcull_geometry* geometry,
                                                  const backcull_deformation* deformation,
                                                  const backcull_mesh** mesh,
                                                  backcull_error* error) {
  if (mesh != nullptr) *mesh = nullptr;
  if (any_null(asset, geometry, mesh) || (deformation != nullptr && !is_complete(*deformation)) ||
      !valid_indices(geometry->indices, geometry->index_count, geometry->index_size)) {
    return fail(invalid_argument, "an argument is null, or the index size is not 2 or 4", error);
  }
  const Result<const Mesh*> found =
      deformation == nullptr
          ? asset->value.mesh_for(index, from_c(*geometry))
          : deforming_mesh_for(asset->value, index, from_c(*geometry), *deformation);
  if (!found) return fail(found.error(), error);
  *mesh = to_c(*found);
  return BACKCULL_OK;
}

backcull_status backcull_asset_instance(const backcull_asset* asset, size_t index,
                                        backcull_instance* instance) {
  if (any_null(asset, instance) || index >= asset->value.instances().size()) {
    return invalid_argument;
  }
  const Instance& source = asset->value.instances()[index];
  *instance = {to_string(source.name), source.mesh, to_c(source.world_from_object)};
  return BACKCULL_OK;
}

backcull_status backcull_asset_property(const backcull_asset* asset, size_t index,
                                        backcull_property* property) {
  if (any_null(asset, property) || index >= asset->value.properties().size()) {
    return invalid_argument;
  }
  const Property& source = asset->value.properties()[index];
  *property = {to_string(source.key), to_string(source.value)};
  return BACKCULL_OK;
}

backcull_status backcull_mesh_get_info(const backcull_mesh* mesh, backcull_mesh_info* info,
                                       size_t info_size) {
  constexpr size_t first_release_size = offsetof(backcull_mesh_info, gpu_clusters) + sizeof(void*);
  if (any_null(mesh, info) || info_size < first_release_size) return invalid_argument;
  const Mesh& source = *from_c(mesh);
  const backcull_mesh_info value{
      .name = to_string(source.name),
      .material = to_string(source.material),
      .box = std::bit_cast<backcull_box>(source.box),
      .triangle_count = source.triangle_count,
      .vertex_count = source.vertex_count,
      .cluster_count = source.cluster_count,
      .mask_grid = source.mask_grid,
      .clockwise = source.winding == Winding::cw,
      .double_sided = source.double_sided,
      .deforming = source.deforming,
      .indices = array_or_null<uint32_t>(source.indices),
      .positions = array_or_null<float>(source.positions),
      .attribute_count = source.attributes.size(),
      .joint_count = source.skin.joints.size(),
      .influences = source.skin.influences,
      .joint_indices = array_or_null<uint16_t>(source.skin.joint_indices),
      .joint_weights = array_or_null<float>(source.skin.weights),
      .meshlets = array_or_null<uint32_t>(source.meshlets),
      .meshlet_vertices = array_or_null<uint32_t>(source.meshlet_vertices),
      .meshlet_vertex_count = source.meshlet_vertices.size(),
      .meshlet_triangles = array_or_null<uint8_t>(source.meshlet_triangles),
      .meshlet_triangle_bytes = source.meshlet_triangles.size(),
      .gpu_clusters = array_or_null<uint32_t>(source.gpu_clusters),
      .position_tolerance = source.position_tolerance,
      .morph_weights = array_or_null<float>(source.morph_weights),
      .morph_weight_count = source.morph_weights.size(),
      .pose_joint_count = source.joint_count,
      .has_pose_data = !source.pose_data.empty(),
      .meshlet_runs = array_or_null<uint32_t>(source.meshlet_runs)};
  write_sized(value, info, info_size);
  return BACKCULL_OK;
}

backcull_status backcull_mesh_attribute(const backcull_mesh* mesh, size_t index,
                                        backcull_attribute* attribute) {
  if (any_null(mesh, attribute) || index >= from_c(mesh)->attributes.size()) {
    return invalid_argument;
  }
  const Attribute& source = from_c(mesh)->attributes[index];
  *attribute = {static_cast<uint32_t>(source.semantic), source.set, source.components,
                source.values.data()};
  return BACKCULL_OK;
}

backcull_status backcull_mesh_joint(const backcull_mesh* mesh, size_t index,
                                    backcull_joint* joint) {
  if (any_null(mesh, joint) || index >= from_c(mesh)->skin.joints.size()) return invalid_argument;
  const Joint& source = from_c(mesh)->skin.joints[index];
  *joint = {to_string(source.name), to_c(source.joint_from_object)};
  return BACKCULL_OK;
}
