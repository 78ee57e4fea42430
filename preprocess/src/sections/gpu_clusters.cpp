#include "sections/gpu_clusters.hpp"

#include "bounds/bounds.hpp"
#include "layout/gpu_layout.hpp"
#include "support/parallel.hpp"

#include <algorithm>
#include <numeric>

namespace backcull {
namespace {

constexpr double box_steps = 32767;    // Per unit of mesh space.
constexpr double normal_steps = 511;   // Per unit.
constexpr double origin_steps = 16;    // Per size of the cluster, so the origin is within 4 sizes
constexpr double offset_steps = 2048;  // and an offset within 3 × 5, which 16 bits can hold.

/// The whole number `value` in two's complement, as `bits` bits from bit `first` up.
std::uint32_t field(double value, int first, int bits) {
  return (static_cast<std::uint32_t>(static_cast<std::int32_t>(value)) & ((1U << bits) - 1))
         << first;
}

std::uint32_t interval(double low, double high) {
  return field(low, 0, 16) | field(high, 16, 16);
}

std::uint32_t triple(const glm::dvec3& values, int first, int bits) {
  return field(values.x, first, bits) | field(values.y, first + bits, bits) |
         field(values.z, first + 2 * bits, bits);
}

GpuCluster encode_record(const Surface& surface, const Partition& partition, std::uint32_t c,
                         const Extent& extent) {
  const glm::dvec3 low = glm::floor(glm::dvec3(extent.low) * box_steps);
  const glm::dvec3 high = glm::ceil(glm::dvec3(extent.high) * box_steps);
  const glm::dvec3 centre = (low + high) / (2 * box_steps);
  const glm::dvec3 sides = high - low;
  const double size = (std::max({sides.x, sides.y, sides.z}) + 1) / (2 * box_steps);

  // The planes are fitted about the origin as the shader will find it, so rounding it costs little.
  const glm::dvec3 wanted(choose_origin(surface, partition, c, c + 1, extent));
  const glm::dvec3 shift =
      glm::clamp(glm::round((wanted - centre) * (origin_steps / size)), -64.0, 63.0);
  PlaneBox planes =
      fit_planes(surface, partition.cluster(c), glm::vec3(centre + shift * (size / origin_steps)));
  if (planes.empty()) {
    // Triangles without area can always go. A surface without facing must decide nothing.
    const auto reach = static_cast<float>(15 * size);
    planes = surface.has_facing ? PlaneBox{{0, 0, 0, -reach}, {0, 0, 0, -reach}}
                                : PlaneBox{{-1, -1, -1, -reach}, {1, 1, 1, reach}};
  }
  const glm::dvec4 steps(glm::dvec3(normal_steps), offset_steps / size);
  const glm::dvec4 least = glm::floor(glm::dvec4(planes.low) * steps);
  const glm::dvec4 most = glm::ceil(glm::dvec4(planes.high) * steps);
  const auto count = static_cast<std::uint32_t>(partition.cluster(c).size());
  return {{interval(low.x, high.x), interval(low.y, high.y), interval(low.z, high.z),
           partition.starts[c], triple(least, 0, 10), triple(most, 0, 10),
           interval(least.w, most.w), count | triple(shift, layout::gpu_count_bits, 7)}};
}

/// One without triangles has nothing but its place.
std::vector<GpuCluster> encode_parts(Surface& surface, const Partition& parts) {
  const std::vector<Bounds> bounds = bound_clusters(surface, parts);
  std::vector<GpuCluster> records(bounds.size());
  for_each_index(
      records.size(), cluster_grain(records.size(), parts.triangles.size()), [&](std::size_t i) {
        const auto c = static_cast<std::uint32_t>(i);
        records[c] = parts.cluster(c).empty() ? GpuCluster{{0, 0, 0, parts.starts[c]}}
                                              : encode_record(surface, parts, c, bounds[c].extent);
      });
  return records;
}

}  // namespace

GpuRecords encode_gpu_records(Surface surface, const Partition& ordered) {
  Partition parts{std::vector<std::uint32_t>(ordered.triangles.size()), ordered.starts};
  std::iota(parts.triangles.begin(), parts.triangles.end(), 0);
  if (ordered.runs.empty()) return {encode_parts(surface, parts)};

  Surface unscaled = surface;  // Bounding rescales the normals to suit the parts.
  GpuRecords records{encode_parts(surface, parts)};
  parts.starts = {0};
  for (const RunSizes& sizes : ordered.runs) {
    for (const std::uint16_t size : sizes) parts.starts.push_back(parts.starts.back() + size);
  }
  records.runs = encode_parts(unscaled, parts);
  return records;
}

}  // namespace backcull
