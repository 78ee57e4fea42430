#include "verify/cull_check.hpp"

#include "cull/draws.hpp"
#include "measure/contents.hpp"
#include "verify/oracle.hpp"
#include "verify/trial_views.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace backcull::tools {
namespace {

std::vector<Plane> planes_of(const ViewSpec& view, const Camera& camera, const TestSet& set) {
  std::vector<Plane> planes = view.clip_planes;
  const auto add = [&](const std::vector<Plane>& more) {
    planes.insert(planes.end(), more.begin(), more.end());
  };
  if (set.tests.frustum) add(frustum_planes(camera));
  for (const std::vector<Vector3>& portal : view.portals) add(portal_planes(camera, portal));
  return planes;
}

class InstanceCheck {
 public:
  InstanceCheck(const Mesh& mesh, bool posed, std::size_t instance, const View& view,
                const Oracle& oracle, Findings& findings)
      : mesh_(mesh),
        posed_(posed),
        instance_(instance),
        view_(view),
        oracle_(oracle),
        findings_(findings) {}

  void run(std::span<const Draw> draws) {
    findings_.triangles += mesh_.triangle_count;
    std::uint64_t next = 0;
    for (const Draw& draw : draws) {
      const std::uint64_t first = draw.range.first_triangle;
      const std::uint64_t end = first + draw.range.triangle_count;
      if (first < next || end == first || end > mesh_.triangle_count) {
        fault("a range is empty, out of order or outside the mesh", first);
        return;
      }
      check_dropped(next, first);
      next = end;
    }
    check_dropped(next, mesh_.triangle_count);
  }

 private:
  void check_dropped(std::uint64_t first, std::uint64_t end) {
    findings_.rejected += end - first;
    if (first == end) return;
    // It may have moved anywhere, so only a portal that is out of sight hides it.
    if (mesh_.deforming && !posed_ && !view_.empty())
      return fault("a deforming mesh was culled", first);
    if (mesh_.indices.empty()) return;
    for (std::uint64_t triangle = first; triangle < end; ++triangle) {
      if (oracle_.visible(triangle)) fault("a visible triangle was rejected", triangle);
    }
  }

  void fault(std::string_view what, std::uint64_t triangle) {
    if (findings_.faults++ > 0) return;
    findings_.first_fault = fmt::format("{} (instance {}, triangle {})", what, instance_, triangle);
  }

  const Mesh& mesh_;
  bool posed_;
  std::size_t instance_;
  const View& view_;
  const Oracle& oracle_;
  Findings& findings_;
};

}  // namespace

std::string TestSet::name() const {
  return tests_text + (cull_face == Face::front ? " --cull-face front" : "") +
         (join_gap > 0 ? fmt::format(" --join-gap {}", join_gap) : "");
}

std::vector<TestSet> test_sets_for(const Asset& asset) {
  std::vector<TestSet> sets{{"frustum", {.backface = false}},
                            {"backface", {.frustum = false}},
                            {"frustum,backface"},
                            {.tests_text = "frustum,backface", .cull_face = Face::front},
                            {.tests_text = "frustum,backface", .join_gap = 64},
                            {.tests_text = "frustum,backface,clip", .clip = true},
                            {.tests_text = "frustum,backface,portals", .portals = true}};
  const auto add_both_faces = [&](TestSet set) {
    sets.push_back(set);
    set.cull_face = Face::front;
    sets.push_back(set);
  };
  const auto meshes = asset.meshes();
  if (has_masks(asset)) {
    add_both_faces({"frustum,backface,masks", {.masks = true}});
  }
  if (std::any_of(meshes.begin(), meshes.end(), [](const Mesh& m) { return !m.indices.empty(); })) {
    add_both_faces({"frustum,backface,exact", {.exact = true}});
  }
  return sets;
}

Findings& Findings::operator+=(const Findings& other) {
  triangles += other.triangles;
  rejected += other.rejected;
  if (faults == 0) first_fault = other.first_fault;
  faults += other.faults;
  return *this;
}

Findings check_culling(const PosedScene& scene, std::span<const std::vector<Vector3>> vertices,
                       const TestSet& set, ViewSpec view) {
  const Asset& asset = scene.asset();
  if (!set.clip) view.clip_planes.clear();
  if (!set.portals) view.portals.clear();
  view.cull_face = set.cull_face;
  view.join_gap = set.join_gap;
  const View runtime_view = make_view(view, scene.box(), {set.tests});
  const std::vector<Draw> draws = cull_scene(scene.scene(), runtime_view, set.tests);
  const Camera camera = camera_for(view, scene.box());
  const std::vector<Plane> planes = planes_of(view, camera, set);

  Findings findings;
  auto begin = draws.begin();
  for (std::size_t i = 0; i < asset.instances().size(); ++i) {
    const Instance& instance = asset.instances()[i];
    const Mesh& mesh = asset.meshes()[instance.mesh];
    const auto end =
        std::find_if(begin, draws.end(), [&](const Draw& d) { return d.instance != i; });
    const bool posed = scene.posed(i) != nullptr;
    if (posed || vertices.empty()) {
      const Oracle oracle(mesh, scene.scene().placement(i).world_from_object, camera, planes,
                          set.cull_face,
                          posed ? vertices[instance.mesh] : std::span<const Vector3>());
      InstanceCheck(mesh, posed, i, runtime_view, oracle, findings).run({begin, end});
    }
    begin = end;
  }
  if (findings.faults > 0) {
    findings.first_fault +=
        fmt::format(" with --tests {} in the view {}", set.tests_text, view_as_json(view));
  }
  return findings;
}

}  // namespace backcull::tools
