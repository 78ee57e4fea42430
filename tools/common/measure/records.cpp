#include "measure/records.hpp"

#include "layout/gpu_layout.hpp"
#include "maths/glm_bridge.hpp"
#include "mesh.hpp"

#include <glm/common.hpp>
#include <glm/matrix.hpp>

#include <algorithm>
#include <cstdint>

namespace backcull::tools {
namespace {

double signed_bits(std::uint32_t word, int first, int bits) {
  return static_cast<std::int32_t>(word << (32 - first - bits)) >> (32 - bits);
}

glm::dvec3 three_fields(std::uint32_t word, int first, int bits) {
  return {signed_bits(word, first, bits), signed_bits(word, first + bits, bits),
          signed_bits(word, first + 2 * bits, bits)};
}

double largest_of(const glm::dvec3& values) {
  return std::max({values.x, values.y, values.z});
}

/// `eye` is homogeneous, and in mesh space. The margin is the shader's for its own rounding.
bool record_faces_away(const GpuCluster& record, const glm::dvec4& eye) {
  const RecordBounds bounds = unpack_record(record);
  const glm::dvec4 v(glm::dvec3(eye) - eye.w * bounds.origin, eye.w);
  const glm::dvec4 terms = glm::max(bounds.low * v, bounds.high * v);
  return terms.x + terms.y + terms.z + terms.w <
         -3.1e-5 * std::max(largest_of(glm::abs(glm::dvec3(eye))), eye.w);
}

}  // namespace

RecordBounds unpack_record(const GpuCluster& record) {
  constexpr double step = 1.0 / 32767;
  const auto& words = record.words;
  RecordBounds bounds{
      .range = {layout::first_triangle_of(record), layout::triangle_count_of(record)}};
  for (int k = 0; k < 3; ++k) {
    bounds.box_low[k] = signed_bits(words[k], 0, 16) * step;
    bounds.box_high[k] = signed_bits(words[k], 16, 16) * step;
  }
  const double size = (largest_of(bounds.box_high - bounds.box_low) + step) / 2;
  bounds.origin = (bounds.box_low + bounds.box_high) / 2.0 +
                  three_fields(words[7], layout::gpu_count_bits, 7) * (size / 16);
  bounds.low = {three_fields(words[4], 0, 10) / 511.0, signed_bits(words[6], 0, 16) * size / 2048};
  bounds.high = {three_fields(words[5], 0, 10) / 511.0,
                 signed_bits(words[6], 16, 16) * size / 2048};
  return bounds;
}

std::vector<Range> cull_records(const Mesh& mesh, const Matrix4& world_from_object,
                                const Camera& camera, bool with_runs) {
  const layout::CullHeader& space = layout::cull_header(mesh);
  const glm::dvec4 in_object = glm::inverse(to_glm(world_from_object)) * homogeneous_eye(camera);
  const glm::dvec4 eye((glm::dvec3(in_object) - in_object.w * to_glm(space.centre)) / space.scale,
                       in_object.w);
  const auto survives = [&](const GpuCluster& record) {
    return layout::triangle_count_of(record) != 0 &&
           !(has_facing(mesh) && record_faces_away(record, eye));
  };
  std::vector<Range> kept;
  const auto keep = [&](const GpuCluster& record) {
    kept.push_back({layout::first_triangle_of(record), layout::triangle_count_of(record)});
  };
  for (std::size_t i = 0; i < mesh.gpu_clusters.size(); ++i) {
    if (!survives(mesh.gpu_clusters[i])) continue;
    if (!with_runs || mesh.meshlet_runs.empty()) {
      keep(mesh.gpu_clusters[i]);
      continue;
    }
    for (const GpuCluster& run :
         mesh.meshlet_runs.subspan(Meshlet::max_runs * i, Meshlet::max_runs)) {
      if (survives(run)) keep(run);
    }
  }
  return kept;
}

}  // namespace backcull::tools
