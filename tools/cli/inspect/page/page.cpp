// Packs an asset for the page. web/data.js unpacks it.
#include "inspect/page/page.hpp"

#include "inspect/page/page_template.hpp"
#include "inspect/report_json.hpp"
#include "layout/pvs_layout.hpp"
#include "maths/affine.hpp"
#include "maths/glm_bridge.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

namespace backcull::tools {
namespace {

// The map of share by direction: cells of 10°, seen from the middle of the orbit views' shell.
constexpr int map_columns = 36;
constexpr int map_rows = 18;
constexpr double map_distance = 2.75;

template <class T>
std::string base64(std::span<const T> values) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  text.reserve(values.size_bytes() * 4 / 3 + 1);
  std::uint32_t bits = 0;
  int pending = 0;
  for (const std::byte byte : std::as_bytes(values)) {
    bits = bits << 8 | std::to_integer<std::uint32_t>(byte);
    for (pending += 8; pending >= 6; pending -= 6) text += digits[bits >> (pending - 6) & 63];
  }
  if (pending > 0) text += digits[bits << (6 - pending) & 63];
  return text;  // Browsers need no padding.
}

/// Each index less the one before, zigzag-coded in groups of 7 bits: about a third of the size.
std::vector<std::uint8_t> pack_indices(std::span<const std::uint32_t> indices) {
  std::vector<std::uint8_t> bytes;
  std::uint32_t previous = 0;
  for (const std::uint32_t index : indices) {
    const std::uint32_t step = index - previous;
    std::uint32_t code = (step >> 31) != 0 ? ~(step << 1) : step << 1;
    for (; code >= 128; code >>= 7) bytes.push_back(static_cast<std::uint8_t>(code | 128));
    bytes.push_back(static_cast<std::uint8_t>(code));
    previous = index;
  }
  return bytes;
}

/// In the order of FIELD in web/data.js.
std::vector<double> pack_clusters(std::span<const ClusterFigures> clusters) {
  std::vector<double> values;
  for (const auto& [bounds, p_orbit, p_scene, p_near] : clusters) {
    values.push_back(bounds.range.first_triangle);
    values.push_back(bounds.range.triangle_count);
    for (const Vector3& v : {bounds.box.low, bounds.box.high, bounds.origin, bounds.n, bounds.m}) {
      values.insert(values.end(), v.begin(), v.end());
    }
    values.insert(values.end(), {bounds.d_min, p_orbit, p_scene, p_near});
  }
  return values;
}

std::string meshes_json(const Asset& asset, const ClusterTable& clusters) {
  std::vector<std::string> meshes;
  for (std::size_t m = 0; m < clusters.size(); ++m) {
    const Mesh& mesh = asset.meshes()[m];
    meshes.push_back(
        fmt::format(R"({{"clockwise":{},"doubleSided":{},"deforming":{},"low":[{}],"high":[{}],)"
                    R"("positions":"{}","indices":"{}","clusters":"{}"}})",
                    mesh.winding == Winding::cw, mesh.double_sided, mesh.deforming,
                    fmt::join(mesh.box.low, ","), fmt::join(mesh.box.high, ","),
                    base64(mesh.positions), base64<std::uint8_t>(pack_indices(mesh.indices)),
                    base64<double>(pack_clusters(clusters[m]))));
  }
  return fmt::format("[{}]", fmt::join(meshes, ","));
}

std::string instances_json(const Asset& asset) {
  std::vector<std::string> instances;
  for (const Instance& instance : asset.instances()) {
    instances.push_back(fmt::format(R"({{"mesh":{},"worldFromObject":[{}]}})", instance.mesh,
                                    fmt::join(instance.world_from_object.elements, ",")));
  }
  return fmt::format("[{}]", fmt::join(instances, ","));
}

std::string packed_pvs(const Asset& asset) {
  if (asset.pvs() == nullptr) return "null";
  const layout::OpenPvs& pvs = layout::opened(*asset.pvs());
  std::vector<std::string> splits;
  for (const auto& [at, axis, sides] : pvs.splits) {
    splits.push_back(fmt::format("[{},{},{}]", double{at}, axis, fmt::join(sides, ",")));
  }
  std::vector<std::uint32_t> first_bits;
  for (const PvsInstance& instance : pvs.instances) first_bits.push_back(instance.first_bit);
  return fmt::format(R"({{"centre":[{}],"half":[{}],"roots":[{}],"splits":[{}],"firstBits":[{}],)"
                     R"("wordsPerCell":{},"bits":"{}"}})",
                     fmt::join(pvs.header->centre, ","), fmt::join(pvs.header->half, ","),
                     fmt::join(pvs.header->roots, ","), fmt::join(splits, ","),
                     fmt::join(first_bits, ","), pvs.words_per_cell, base64(pvs.bits));
}

/// Row by row from +Y down, with +Z in the middle column and +X to its right.
std::vector<Camera> map_cameras(const Box& box) {
  const glm::dvec3 centre = to_glm(centre_of(box));
  const double radius = radius_of(box);
  std::vector<Camera> cameras;
  for (int row = 0; row < map_rows; ++row) {
    const double latitude = std::numbers::pi * (0.5 - (row + 0.5) / map_rows);
    for (int column = 0; column < map_columns; ++column) {
      const double longitude = 2 * std::numbers::pi * ((column + 0.5) / map_columns - 0.5);
      const glm::dvec3 direction(std::cos(latitude) * std::sin(longitude), std::sin(latitude),
                                 std::cos(latitude) * std::cos(longitude));
      cameras.push_back({.eye = from_glm(centre + map_distance * radius * direction),
                         .target = from_glm(centre),
                         .near = radius / 1000});
    }
  }
  return cameras;
}

std::string map_json(const Report& report) {
  if (!report.has_geometry) return "null";
  std::vector<std::string> shares;
  for (const Tally& tally :
       measure_views(report.asset, map_cameras(report.asset.box()), {.sample = report.sampling})) {
    shares.push_back(tally.back_faces > 0 ? fmt::format("{:.4f}", tally.share()) : "null");
  }
  return fmt::format(R"({{"columns":{},"rows":{},"distance":{},"shares":[{}]}})", map_columns,
                     map_rows, map_distance, fmt::join(shares, ","));
}

/// The same JSON, unable to end the script element around it or to open a comment there.
std::string without_markup(std::string_view json) {
  std::string safe;
  for (const char c : json) safe += c == '<' ? "\\u003c" : std::string_view(&c, 1);
  return safe;
}

}  // namespace

std::string report_page(const Report& report, const ClusterTable& clusters) {
  constexpr std::string_view marker = "/*DATA*/";
  const std::string_view page = page_template();
  const std::size_t at = page.find(marker);
  const Box box = report.asset.box();
  // Only the report holds text from the model; the rest is numbers and base64.
  return fmt::format(
      R"({}{{"report":{},"low":[{}],"high":[{}],"map":{},"pvs":{},"instances":{},"meshes":{}}}{})",
      page.substr(0, at), without_markup(report_json(report)), fmt::join(box.low, ","),
      fmt::join(box.high, ","), map_json(report), packed_pvs(report.asset),
      instances_json(report.asset), meshes_json(report.asset, clusters),
      page.substr(at + marker.size()));
}

}  // namespace backcull::tools
