// A user's program, written against release 0.1.0. It prints all that the files beside it hold, and
// what culling them gives. Of a fresh bake it prints only what any release must agree on.
#include <backcull/bake.hpp>
#include <backcull/depth_pyramid.hpp>
#include <backcull/gpu.hpp>
#include <backcull/import.hpp>
#include <backcull/indices.hpp>
#include <backcull/scene.hpp>

#include <algorithm>
#include <cstdlib>
#include <iostream>

namespace {

using namespace backcull;

template <class T>
T must(Result<T> result) {
  if (result) return *std::move(result);
  std::cout << result.error().message << "\n";
  std::exit(1);
}

/// The count of the values, and FNV-1a of their bytes.
template <class Values>
std::string digest(const Values& values) {
  std::uint32_t hash = 2166136261;
  for (const std::byte byte : std::as_bytes(std::span(values))) {
    hash = (hash ^ static_cast<std::uint32_t>(byte)) * 16777619;
  }
  return std::to_string(std::size(values)) + "#" + std::to_string(hash);
}

/// From (0.3, 0.2, 6), down the z axis.
ViewOptions camera() {
  const std::array<double, 16> matrix{2, 0, 0, 0, 0, 2, 0, 0, 0, 0, -1, -1, -0.6, -0.4, 5.8, 6};
  return {.clip_from_world = Matrix4::from_columns(matrix.data()),
          .depth_range = DepthRange::minus_one_to_one,
          .reversed_z = false,
          .tests = {.frustum = true, .backface = true, .masks = false, .exact = false},
          .cull_face = Face::back,
          .winding = std::nullopt,
          .join_gap = 0};
}

void print_mesh(const Mesh& mesh) {
  std::cout << "mesh " << mesh.name << " of " << mesh.material << ": " << mesh.triangle_count << " "
            << mesh.vertex_count << " " << mesh.cluster_count << ", flags "
            << (mesh.winding == Winding::cw) << mesh.double_sided << mesh.deforming << ", box "
            << digest(mesh.box.low) << " " << digest(mesh.box.high) << "\n  geometry "
            << digest(mesh.indices) << " " << digest(mesh.positions) << "\n  masks "
            << mesh.mask_grid << " " << digest(mesh.masks) << "\n  meshlets "
            << digest(mesh.meshlets) << " " << digest(mesh.meshlet_vertices) << " "
            << digest(mesh.meshlet_triangles) << "\n  gpu " << digest(mesh.gpu_clusters)
            << "\n  skin " << mesh.skin.influences << " " << digest(mesh.skin.joint_indices) << " "
            << digest(mesh.skin.weights) << "\n";
  for (const Joint& joint : mesh.skin.joints) {
    std::cout << "  joint " << joint.name << " " << digest(joint.joint_from_object.elements)
              << "\n";
  }
  for (const Attribute& attribute : mesh.attributes) {
    std::cout << "  attribute " << static_cast<int>(attribute.semantic) << " " << attribute.set
              << " " << attribute.components << " " << digest(attribute.values) << "\n";
  }
  const Cluster last = must(list_clusters(mesh)).back();
  std::cout << "  last cluster " << last.range.first_triangle << "+" << last.range.triangle_count;
  for (const double value : {last.box.low[0], last.box.high[2], last.origin[1], last.n[0],
                             last.m[2], last.d_min, last.d_max}) {
    std::cout << " " << static_cast<int>(value * 100 + 1000.5) - 1000;
  }
  std::cout << "\n";
}

void print_instance(const Mesh& mesh, const Instance& instance) {
  std::cout << "instance " << instance.name << " of " << instance.mesh << " "
            << digest(instance.world_from_object.elements) << ", mirrored "
            << gpu_instance(mesh, instance.world_from_object).mirrored() << "\n";
  for (const Tests tests : {Tests{}, Tests{.masks = true}, Tests{.exact = true}}) {
    ViewOptions options = camera();
    options.tests = tests;
    const View view(options);
    std::vector<Range> ranges(max_ranges(mesh, tests));
    Counters counters;
    const CullResult result = cull(mesh, view, instance.world_from_object, ranges, &counters);
    ranges.resize(result.count);
    std::vector<std::uint16_t> indices(max_indices(mesh));
    const IndexResult written = cull_indices(mesh, view, instance.world_from_object, indices);
    indices.resize(written.status == IndexStatus::ok ? written.count : 0);
    std::cout << "  ranges " << digest(ranges) << " " << result.mirrored << result.overflowed
              << ", indices " << digest(indices) << ", kept " << counters.triangles_kept
              << ", rejected "
              << counters.rejected_by_frustum + counters.rejected_by_backface +
                     counters.rejected_by_masks + counters.rejected_by_exact +
                     counters.rejected_by_size + counters.rejected_by_occlusion
              << "\n";
  }
}

void print_draws(const char* name, const Scene& scene, const View& view) {
  std::vector<VisibleInstance> visible(scene.instance_count());
  std::vector<Range> ranges(scene.max_ranges());
  std::vector<DrawCommand> commands(ranges.size());
  const SceneResult result =
      scene.cull(view, {.instances = visible, .ranges = ranges}, {.index = 0, .count = 1});
  const std::array offsets{BufferOffsets{.first_index = 30, .base_vertex = 7}};
  const DrawCommandCounts counts = write_draw_commands(result, offsets, commands);
  commands.resize(counts.unmirrored + counts.mirrored);
  std::ranges::stable_sort(commands, {}, &DrawCommand::first_instance);
  std::cout << name << ": " << view.valid() << view.empty() << result.overflowed
            << result.incomplete << ", " << result.instances.size() << " instances, "
            << counts.mirrored << " mirrored draws, " << digest(commands) << "\n";
}

void print_scene(const Asset& asset) {
  Scene scene = must(Scene::create(asset));
  print_draws("plain", scene, View(camera()));
  const std::array<Vector3, 3> door{{{-0.2, -0.5, 3}, {0.7, -0.5, 3}, {0.3, 0.6, 3}}};
  print_draws("portal", scene, View(camera()).through_portal(door));

  const std::vector<Plane> planes{{1, 0.1, 0, 0.25}};
  ViewOptions options = camera();
  options.clip_planes = planes;
  options.cull_face = Face::front;
  options.join_gap = 20;
  print_draws("clipped", scene, View(options));

  options = camera();
  options.min_pixels = 500;
  options.viewport = {64, 64};
  print_draws("small", scene, View(options));

  const std::array<float, 4> wall{};
  DepthPyramid pyramid;
  if (pyramid.build({.depths = wall, .width = 2, .height = 2})) std::exit(1);
  options = camera();
  options.occluders = &pyramid;
  print_draws("hidden", scene, View(options));

  Matrix4 moved = scene.placement(0).world_from_object;
  moved(0, 3) += 100;
  scene.move(0, moved);
  scene.refit();
  print_draws("moved", scene, View(camera()));
}

void print_file(const char* path) {
  const Asset asset = must(Asset::open(path));
  std::cout << "== " << path << " " << digest(asset.bytes()) << "\n";
  for (const Property& each : asset.properties())
    std::cout << each.key << "=" << each.value << "\n";
  for (const Mesh& mesh : asset.meshes()) print_mesh(mesh);
  for (const Instance& each : asset.instances()) print_instance(asset.meshes()[each.mesh], each);
  print_scene(asset);
}

void print_bakes() {
  const ImportedModel imported = must(import_model("wedge.obj"));
  const BakeOptions options{.preset = Preset::ranges,
                            .sides = Sides::single_sided,
                            .winding = Winding::ccw,
                            .rest_pose = false,
                            .viewpoints = Viewpoints::custom,
                            .eyes = {{0, 0, 6}, {6, 0, 0}},
                            .test_cost = 0.5,
                            .max_vertices = 3,
                            .max_triangles = 1,
                            .mask_grid = 4,
                            .meshlets = true,
                            .gpu_clusters = true,
                            .geometry = true,
                            .properties = {{"author", "program"}},
                            .threads = 1,
                            .progress = [](double) { return true; }};
  const std::vector<std::byte> bytes = must(bake_model(imported.model, options));
  std::cout << "== baked " << is_model_path("wedge.obj") << " " << imported.warnings.size() << " "
            << imported.files_read.size() << " " << imported.files_missing.size() << " "
            << must(Asset::open_memory(bytes)).meshes()[0].meshlets.size() << "\n";

  const ModelMesh& source = imported.model.meshes[0];
  MeshArrays arrays{.positions = source.positions.data(),
                    .vertex_count = source.positions.size() / 3,
                    .position_stride = 3 * sizeof(float),
                    .indices32 = source.indices};
  const BakedMesh baked = must(bake_mesh(arrays, options));
  std::vector<std::uint32_t> ordered;
  for (const std::size_t t : baked.triangle_order) {
    for (std::size_t k = 0; k < 3; ++k) ordered.push_back(source.indices[3 * t + k]);
  }
  arrays.indices32 = ordered;
  const Asset asset = must(Asset::open_memory(baked.bytes));
  std::vector<std::uint32_t> kept(ordered.size());
  const View view(camera());
  kept.resize(cull_indices(asset.meshes()[0], view, {}, kept, {.geometry = &arrays}).count);
  std::cout << "kept " << kept.size() << ", " << gpu_view(view).words.size() << " words\nerrors "
            << (Asset::open("wedge.obj").error().code == ErrorCode::not_bcull)
            << write_file("absent/out.bcull", bytes).has_value() << "\n";
}

}  // namespace

int main() {
  for (const char* path : {"whole.bcull", "meshlets.bcull", "bare.bcull"}) print_file(path);
  print_bakes();
}
