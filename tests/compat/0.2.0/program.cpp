// A user's program, written against release 0.2.0: all that it added to the C++ API. It prints what
// the files beside it hold, and what culling them gives. Of a fresh bake it prints only what any
// release must agree on. Usage: program OUTPUT.glb
#include <backcull/bake.hpp>
#include <backcull/gltf.hpp>
#include <backcull/import.hpp>
#include <backcull/indices.hpp>
#include <backcull/pose.hpp>
#include <backcull/pvs.hpp>
#include <backcull/scene.hpp>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <iostream>
#include <iterator>

namespace {

using namespace backcull;

void must(const std::optional<Error>& error) {
  if (!error) return;
  std::cout << error->message << "\n";
  std::exit(1);
}

template <class T>
T must(Result<T> result) {
  if (!result) must(result.error());
  return *std::move(result);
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

/// From (x, 0.2, 6), down the z axis.
ViewOptions camera(double x = 0.3) {
  const std::array<double, 16> matrix{2, 0, 0, 0, 0, 2, 0, 0, 0, 0, -1, -1, -2 * x, -0.4, 5.8, 6};
  return {.clip_from_world = Matrix4::from_columns(matrix.data()),
          .tests = {.pvs = true},
          .forward = {0, 0, -1},
          .clamp_near = false,
          .clamp_far = true};
}

const char* name_of(PvsState state) {
  if (state == PvsState::on) return "on";
  if (state == PvsState::not_asked) return "not asked";
  if (state == PvsState::not_baked) return "not baked";
  if (state == PvsState::no_cell) return "no cell";
  if (state == PvsState::near_plane) return "near plane";
  if (state == PvsState::clip_plane) return "clip plane";
  if (state == PvsState::other_side) return "other side";
  return state == PvsState::moved ? "moved" : "another";
}

void print_contents(const Asset& asset) {
  for (const Mesh& mesh : asset.meshes()) {
    std::cout << "mesh " << mesh.name << ": " << mesh.triangle_count << " " << mesh.cluster_count
              << ", tolerance " << mesh.position_tolerance << ", order " << mesh.plain_order
              << mesh.kept_order << ", checksum " << mesh.checksum << ", pvs "
              << (mesh.pvs != nullptr) << "\n  pose " << mesh.pose_data.empty() << " "
              << mesh.joint_count << " " << digest(mesh.morph_weights) << ", runs "
              << mesh.meshlet_runs.size() / Meshlet::max_runs << " " << digest(mesh.meshlet_runs)
              << "\n";
  }
  if (const Pvs* pvs = asset.pvs()) {
    std::cout << "pvs " << pvs->cell_count << " " << pvs->words_per_cell << " " << pvs->margin
              << " " << digest(pvs->bits) << " " << digest(pvs->data) << "\n";
    for (const PvsInstance& each : pvs->instances) {
      std::cout << "  " << (each.first_bit == PvsInstance::never_dropped) << each.hides << "\n";
    }
  }
  const PvsCell cell = find_cell(asset, View(camera()), Matrix4{});
  std::cout << "cell " << name_of(cell.state) << " " << cell.first_word << " " << digest(cell.bits)
            << "\n";
}

void print_frame(const char* name, const Scene& scene, const View& view) {
  std::vector<VisibleInstance> instances(scene.instance_count());
  std::vector<Range> ranges(scene.max_ranges(view));
  Counters counters;
  const SceneResult visible = scene.cull(view, {instances, ranges, &counters});
  std::cout << name << ": " << name_of(scene.find_cell(view, 1).state) << ", kept "
            << counters.triangles_kept << ", hidden " << (counters.rejected_by_pvs > 0)
            << ", groups";

  std::vector<DrawCommand> commands(visible.ranges.size());
  for (const DrawGroup& group : write_draw_groups(scene, view, visible, {}, commands)) {
    const auto own = std::span(commands).subspan(group.first_command, group.command_count);
    std::ranges::stable_sort(own, {}, &DrawCommand::first_instance);
    std::cout << " " << group.double_sided << group.clockwise << ":" << digest(own);
  }

  std::vector<std::uint32_t> wide(max_indices(scene));
  std::vector<std::uint16_t> narrow(wide.size());
  std::vector<DrawCommand> draws(instances.size());
  const CompactResult first = compact_indices(scene, visible, narrow, draws);
  const CompactResult second =
      compact_indices(scene, visible, narrow, draws,
                      {.previous = first.fingerprint, .offsets = {}, .geometry = {}});
  if (first.status == IndexStatus::ok) {
    std::cout << ", indices " << compact_indices(scene, visible, wide, draws).count << " "
              << first.changed << second.changed;
  }
  std::cout << "\n";
}

void print_scene(const Asset& asset) {
  Scene scene = must(Scene::create());
  std::vector<std::uint32_t> added(asset.instances().size());
  must(scene.add(asset, Matrix4{}, added));
  const View view(camera());
  print_frame("whole", scene, view);

  const std::array eyes{View(camera(0.25)), View(camera(0.35))};
  print_frame("stereo", scene, View::union_of(eyes));

  Pose pose = must(Pose::create(asset.meshes().back()));
  std::vector<Matrix4> joints(pose.mesh().joint_count);
  joints[1](1, 1) = joints[1](2, 2) = 0.96;
  joints[1](2, 1) = 0.28;
  joints[1](1, 2) = -0.28;
  const std::array weights{0.5F};
  std::cout << "pose " << (pose.set({}, weights) == PoseStatus::wrong_joint_count)
            << (pose.set(joints) == PoseStatus::wrong_weight_count)
            << (pose.set(joints, weights) == PoseStatus::not_finite)
            << (pose.set(joints, weights) == PoseStatus::ok) << "\n";
  must(scene.remove(added.back()));
  const std::uint32_t posed = must(scene.add(Placement{&pose.mesh(), {}}));
  print_frame("posed", scene, view);
  print_frame("posed, in stereo", scene, View::union_of(eyes));

  must(scene.set_hidden(added[0], true));
  print_frame("opened", scene, view);
  must(scene.remove(posed));
  std::cout << "instances " << scene.is_hidden(added[0]) << scene.contains(added[0])
            << scene.contains(posed);
  const std::array placements{Placement{asset.meshes().data(), {}}};
  must(scene.add(placements, std::span(added).first(1)));
  std::cout << " " << scene.instance_count() << ", view " << view.contradicts_reversed_z()
            << view.dropped_clip_planes() << (max_ranges(pose.mesh(), view) > 0) << "\n";
}

MeshArrays arrays_of(const ModelMesh& mesh, const Deformation* deformation = nullptr) {
  return {.positions = mesh.positions.data(),
          .vertex_count = mesh.positions.size() / 3,
          .indices32 = mesh.indices,
          .deformation = deformation};
}

/// The cull data is found by its first bytes, and states its own size.
std::vector<std::byte> cull_data_of(const char* path) {
  std::ifstream stream(path, std::ios::binary);
  const std::string file(std::istreambuf_iterator<char>(stream), {});
  const std::size_t start = file.find("\211BCULL");
  std::uint64_t size = 0;
  std::memcpy(&size, &file.at(start + 16), sizeof size);
  const auto bytes = std::as_bytes(std::span(file)).subspan(start, size);
  return {bytes.begin(), bytes.end()};
}

void print_gltf() {
  const std::vector<std::byte> bytes = cull_data_of("baked.glb");
  const Asset asset = must(Asset::open_memory(bytes));
  std::cout << "== baked.glb " << digest(asset.bytes()) << "\n";
  print_contents(asset);
  print_scene(asset);
  const Model model = must(import_model("baked.glb")).model;
  std::cout << "shell is " << must(asset.mesh_for(0, arrays_of(model.meshes[0])))->triangle_count
            << " "
            << (asset.mesh_for(1, arrays_of(model.meshes[0])).error().code == ErrorCode::mismatch)
            << "\n";
}

void print_bakes(const char* output) {
  const ImportOptions import_options{.convert_fbx = false, .movable = {"fo*"}};
  const ImportedModel imported = must(import_model("model.glb", import_options));
  std::cout << "== baked " << imported.file_hashes.at(0) << "\n";
  for (const std::string& note : imported.notes) std::cerr << note << "\n";
  for (const ModelInstance& instance : imported.model.instances) {
    const ModelMesh& mesh = imported.model.meshes[instance.mesh];
    std::cout << instance.name << " " << (instance.motion == Motion::still)
              << (instance.motion == Motion::animated) << (instance.motion == Motion::movable)
              << " " << mesh.see_through << mesh.blended << " " << mesh.morph_weights.size()
              << "\n";
  }

  BakeOptions options{.position_tolerance = 0.001, .draw_cost = 0, .pvs = nullptr};
  for (const KeepOrder keep : {KeepOrder::blended, KeepOrder::all, KeepOrder::none}) {
    options.keep_order = keep;
    const std::vector<std::byte> bytes = must(bake_model(imported.model, options));
    const Asset asset = must(Asset::open_memory(bytes));
    std::cout << "in order " << std::ranges::count(asset.meshes(), true, &Mesh::kept_order) << "\n";
  }

  const ModelMesh& body = imported.model.meshes.back();
  const std::vector<float> offsets(body.positions.size(), 0.1F);
  const std::array<std::span<const float>, 2> targets{offsets, {}};
  const Deformation deformation{.influences = body.skin.influences,
                                .joint_indices = body.skin.joint_indices,
                                .weights = body.skin.weights,
                                .joint_count = 2,
                                .morph_targets = targets};
  const BakedMesh baked = must(bake_mesh(arrays_of(body, &deformation)));
  const Asset asset = must(Asset::open_memory(baked.bytes));
  std::cout << "rig " << asset.meshes()[0].joint_count << " "
            << asset.meshes()[0].morph_weights.size() << "\n";

  const BakedGltf gltf = must(bake_gltf("model.glb", output, {}, {}));
  const std::vector<std::byte> bytes = cull_data_of(output);
  std::cout << "gltf " << must(Asset::open_memory(bytes)).meshes().size() << "\n";
  for (const auto& lines : {gltf.warnings, gltf.notes}) {
    for (const std::string& line : lines) std::cerr << line << "\n";
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  for (const char* path : {"pvs.bcull", "runs.bcull", "bare.bcull"}) {
    const Asset asset = must(Asset::open_mapped(path));
    std::cout << "== " << path << " " << digest(asset.bytes()) << "\n";
    print_contents(asset);
    print_scene(asset);
  }
  print_gltf();
  print_bakes(argv[1]);
}
