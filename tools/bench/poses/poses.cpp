#include "poses/poses.hpp"

#include "failure.hpp"
#include "harness/subject.hpp"
#include "maths/affine.hpp"
#include "measure/tally.hpp"
#include "platform/path.hpp"
#include "poses/clips.hpp"
#include "poses/posed_mesh.hpp"
#include "poses/skinning.hpp"

#include <backcull/cull.hpp>
#include <backcull/pose.hpp>

#include <algorithm>

namespace backcull::tools {
namespace {

constexpr std::size_t pose_count = 48;
constexpr std::size_t views_per_pose = 8;

struct Actor {
  const Mesh* mesh;
  Matrix4 world_from_object;
  std::vector<PoseValues> poses;
};

bool have_same_values(const PoseValues& a, const PoseValues& b) {
  return a.morph_weights == b.morph_weights &&
         std::ranges::equal(a.joints, b.joints, {}, &Matrix4::elements, &Matrix4::elements);
}

void set_pose(Pose& pose, const PoseValues& values) {
  if (pose.set(values.joints, values.morph_weights) != PoseStatus::ok) {
    throw std::runtime_error("a clip has a pose that cannot be bounded");
  }
}

/// Each moment has orbit views of its own, about the posed model.
std::vector<Camera> cameras_at(std::span<const Actor> actors, std::size_t moment) {
  Box box = empty_box;
  for (const Actor& actor : actors) {
    box = merge(box, transform_box(actor.world_from_object,
                                   PosedMesh(*actor.mesh, actor.poses[moment]).box()));
  }
  return orbit_cameras(box, views_per_pose, moment + 1);
}

/// Seconds for each moment: of preparing and culling, of preparing, and of both ways to skin.
std::vector<double> time_moments(std::span<const Actor> actors, std::span<const Camera> cameras) {
  std::vector<Pose> poses;
  std::vector<SkinningJob> jobs;
  std::vector<Range> ranges;
  std::vector<float> positions;
  std::vector<Matrix4> matrices;
  for (const Actor& actor : actors) {
    poses.push_back(value_or_throw(Pose::create(*actor.mesh)));
    ranges.resize(std::max(ranges.size(), max_ranges(*actor.mesh)));
    positions.resize(std::max(positions.size(), actor.mesh->positions.size()));
  }
  for (std::size_t moment = 0; moment < cameras.size(); ++moment) {
    matrices.push_back(clip_from_world(cameras[moment]));
    for (const Actor& actor : actors) jobs.emplace_back(*actor.mesh, actor.poses[moment]);
  }
  // Meshes that have one skin read one array, as they would in an engine.
  std::vector<const Actor*> owners;
  for (const Actor& actor : actors) {
    owners.push_back(&*std::ranges::find_if(actors, [&](const Actor& other) {
      return std::ranges::equal(other.poses, actor.poses, have_same_values);
    }));
  }
  const auto ours = [&](bool culls) {
    return [&, culls] {
      std::size_t draws = 0;
      for (std::size_t moment = 0; moment < cameras.size(); ++moment) {
        const View view({.clip_from_world = matrices[moment]});
        for (std::size_t i = 0; i < actors.size(); ++i) {
          set_pose(poses[i], owners[i]->poses[moment]);
          if (culls)
            draws += cull(poses[i].mesh(), view, actors[i].world_from_object, ranges).count;
        }
      }
      return draws;
    };
  };
  const auto skinning = [&](auto skin) {
    return [&, skin] {
      for (const SkinningJob& job : jobs) skin(job, positions.data());
      return std::size_t{positions[0] > 0};
    };
  };
  std::vector<double> seconds =
      median_seconds({ours(true), ours(false), skinning(skin_plainly), skinning(skin_vectorised)});
  for (double& each : seconds) each /= static_cast<double>(cameras.size());
  return seconds;
}

}  // namespace

nlohmann::ordered_json bench_poses(const std::string& path, const BakeOptions& options) {
  const BakedAsset baked = bake_asset(load_model(path), options);
  const auto moments = sample_clips(path, baked.asset, pose_count);
  std::vector<Actor> actors;
  std::size_t triangles = 0;
  std::size_t clusters = 0;
  std::size_t bytes = 0;
  for (const Instance& instance : baked.asset.instances()) {
    const Mesh& mesh = baked.asset.meshes()[instance.mesh];
    if (!has_pose_bounds(mesh)) continue;
    Actor& actor = actors.emplace_back(
        Actor{&mesh, mesh.joint_count != 0 ? Matrix4() : instance.world_from_object});
    for (const auto& moment : moments) actor.poses.push_back(moment[instance.mesh]);
    triangles += mesh.triangle_count;
    clusters += mesh.cluster_count;
    bytes += mesh.pose_data.size();
  }

  Tally tally;
  std::vector<Camera> timed;
  for (std::size_t moment = 0; moment < pose_count; ++moment) {
    const std::vector<Camera> cameras = cameras_at(actors, moment);
    timed.push_back(cameras.front());
    for (const Actor& actor : actors) {
      tally += measure_pose(*actor.mesh, actor.poses[moment], actor.world_from_object, cameras,
                            {.vertex_work = true});
    }
  }
  const std::vector<Tally> made_up =
      measure_meshes(baked.asset, orbit_cameras(baked.asset.box(), counted_views));
  Tally expected;
  for (std::size_t m = 0; m < made_up.size(); ++m) {
    if (has_pose_bounds(baked.asset.meshes()[m])) expected += made_up[m];
  }
  const std::vector<double> seconds = time_moments(actors, timed);
  return {{"model", Path(path).stem().string()},
          {"instruction_set", instruction_set()},
          {"triangles", triangles},
          {"clusters", clusters},
          {"share", tally.share()},
          {"expected_share", expected.share()},
          {"vertex_work", tally.vertex_work()},
          {"unculled", tally.unculled()},
          {"draws", ratio(tally.draws, pose_count * views_per_pose)},
          {"bytes_per_triangle", ratio(bytes, triangles)},
          {"microseconds", 1e6 * seconds[0]},
          {"part_preparing", seconds[1] / seconds[0]},
          {"time_over_plain", seconds[0] / seconds[2]},
          {"time_over_vectorised", seconds[0] / seconds[3]}};
}

}  // namespace backcull::tools
