// `backcull cull`, judged by the tests' own oracle.
#include "cli/workspace.hpp"
#include "support/baking.hpp"
#include "support/matrices.hpp"
#include "support/oracle.hpp"

#include <nlohmann/json.hpp>

#include <cmath>
#include <set>
#include <sstream>

namespace backcull::test {
namespace {

using nlohmann::json;

std::vector<Range> ranges_of(const json& view, std::size_t instance) {
  std::vector<Range> ranges;
  for (const json& draw : view.at("ranges")) {
    if (draw.at(0) == instance) ranges.push_back({draw.at(1), draw.at(2)});
  }
  return ranges;
}

/// A knot at the origin, and a mirrored one beside it.
class Cull : public Workspace {
 protected:
  void SetUp() override {
    write_gltf("m", torus_knot(96), {.nodes = R"([{"mesh": 0, "name": "a b#\nf 1 1 1"},
                              {"mesh": 0, "translation": [5, 0, 0], "scale": [-1, 1, 1]}])"});
    succeed({"bake", "m.gltf", "--draw-cost", "0"});
  }

  json views(Words flags) const {
    flags.insert(flags.begin(), {"cull", "m.bcull", "--json"});
    return json::parse(succeed(flags).out).at("views");
  }

  /// Of a view that holds both knots.
  json whole_view(Words flags = {}) const {
    flags.insert(flags.end(), {"--eye", "2.5,0,12", "--target", "2.5,0,0"});
    return views(flags).at(0);
  }

  /// Expects every visible triangle to be drawn, and returns how many others are.
  std::size_t hidden_but_drawn(const json& view, const ViewOptions& options) const {
    const Asset asset = open("m.bcull");
    std::size_t count = 0;
    for (std::size_t i = 0; i < asset.instances().size(); ++i) {
      const std::vector<Range> ranges = ranges_of(view, i);
      const auto verdicts =
          judge(asset.meshes()[0], options, asset.instances()[i].world_from_object);
      EXPECT_EQ(lost_triangles(verdicts, ranges).size(), 0U) << "instance " << i;
      const std::vector<bool> drawn = covered(ranges, verdicts.size());
      for (std::size_t t = 0; t < drawn.size(); ++t) count += drawn[t] && !verdicts[t].visible;
    }
    return count;
  }

  const ViewOptions whole_ = look_at({2.5, 0, 12}, {2.5, 0, 0});
  static constexpr std::size_t triangles = std::size_t{24} * 96;
};

TEST_F(Cull, EachStageDrawsLessAndLosesNothing) {
  const json none = whole_view({"--tests", "none"});
  EXPECT_EQ(none.at("ranges"), (json{{0, 0, triangles}, {1, 0, triangles}}));
  EXPECT_EQ(none.at("mirrored"), json::array({1}));
  EXPECT_EQ(whole_view(), whole_view({"--tests", "frustum,backface"}));
  std::size_t before = hidden_but_drawn(none, whole_);
  for (const std::string tests : {"backface", "backface,masks", "frustum,backface,exact"}) {
    const std::size_t now = hidden_but_drawn(whole_view({"--tests", tests}), whole_);
    EXPECT_LT(now, before) << tests;
    before = now;
  }
  EXPECT_LE(before, triangles / 500);
}

TEST_F(Cull, TheCameraFlagsAndTheViewsFileMeanTheSame) {
  write("v.json", R"([
    {"eye": [-3, 1, 4], "target": [0, 0.5, 0], "fov": 15, "aspect": 2, "near": 4.5, "far": 5.5},
    {"eye": [5, -2, -6], "target": [5.5, 0, 0], "ortho": 1.5, "near": 1, "far": 6.5}])");
  const json from_file = views({"--views", "v.json", "--tests", "frustum,exact"});
  ASSERT_EQ(from_file.size(), 2U);
  EXPECT_EQ(from_file[0],
            views({"--eye", "-3,1,4", "--target", "0,0.5,0", "--fov", "15", "--aspect", "2",
                   "--near", "4.5", "--far", "5.5", "--tests", "frustum,exact"})[0]);
  EXPECT_EQ(from_file[1], views({"--eye", "5,-2,-6", "--target", "5.5,0,0", "--ortho", "1.5",
                                 "--near", "1", "--far", "6.5", "--tests", "frustum,exact"})[0]);
  const std::array expected{
      look_at({-3, 1, 4}, {0, 0.5, 0}, {.fov = 15, .aspect = 2, .near = 4.5, .far = 5.5}),
      look_at({5, -2, -6}, {5.5, 0, 0}, {.ortho = 1.5, .near = 1, .far = 6.5})};
  for (std::size_t i = 0; i < 2; ++i) {
    const std::size_t drawn = from_file[i].at("triangles_drawn");
    EXPECT_LT(hidden_but_drawn(from_file[i], expected[i]), drawn / 10) << "view " << i;
  }
}

TEST_F(Cull, UpTurnsTheImage) {
  const auto drawn = [&](const std::string& up) -> std::size_t {
    return whole_view({"--fov", "3", "--aspect", "20", "--up", up}).at("triangles_drawn");
  };
  // The wide side of the image crosses both knots, or passes between them.
  EXPECT_GT(drawn("0,1,0"), 4 * drawn("1,0,0"));
}

TEST_F(Cull, LooksAtTheModelsCentreByDefault) {
  const Box box = open("m.bcull").box();
  Vector3 centre;
  for (std::size_t k = 0; k < 3; ++k) centre[k] = (box.low[k] + box.high[k]) / 2;
  write("v.json", json::array({{{"eye", {-9, 0, 1}}, {"target", centre}, {"fov", 8}}}).dump());
  EXPECT_EQ(views({"--eye", "-9,0,1", "--fov", "8"}), views({"--views", "v.json"}));
}

TEST_F(Cull, RejectsFrontFacesOnRequest) {
  ViewOptions options = whole_;
  options.cull_face = Face::front;
  const json view = whole_view({"--cull-face", "front", "--tests", "exact"});
  EXPECT_LE(hidden_but_drawn(view, options), triangles / 500);
}

TEST_F(Cull, ClipPlanesDropWhatIsOutside) {
  const std::array<Plane, 2> planes{{{-1, 0, 0, 2.5}, {0, 1, 0, 0}}};
  ViewOptions options = whole_;
  options.clip_planes = planes;
  const json view = whole_view({"--clip-plane", "-1,0,0,2.5", "--clip-plane", "0,1,0,0"});
  EXPECT_LT(hidden_but_drawn(view, options), triangles / 2);
  EXPECT_TRUE(ranges_of(view, 1).empty());

  write("v.json", R"([{"eye": [2.5, 0, 12], "target": [2.5, 0, 0],
                       "clip_planes": [[-1, 0, 0, 2.5], [0, 1, 0, 0]]}])");
  EXPECT_EQ(views({"--views", "v.json"})[0], view);
  EXPECT_EQ(views({"--views", "v.json", "--tests", "frustum,backface,clip"})[0], view);
  EXPECT_EQ(views({"--views", "v.json", "--tests", "frustum,backface"})[0], whole_view());
  EXPECT_TRUE(holds(succeed({"cull", "m.bcull", "--views", "v.json", "--tests", "frustum"}).err,
                    "--tests lacks clip"));
}

TEST_F(Cull, PortalsNarrowTheViewAndNest) {
  const std::string left = "-3,-3,6:2.5,-3,6:2.5,3,6:-3,3,6";
  const std::string right = "2.6,-3,5:8,-3,5:8,3,5:2.6,3,5";
  const json view = whole_view({"--portal", left});
  EXPECT_EQ(ranges_of(view, 0), ranges_of(whole_view(), 0));
  EXPECT_TRUE(ranges_of(view, 1).empty());
  EXPECT_TRUE(ranges_of(whole_view({"--portal", right}), 0).empty());
  EXPECT_EQ(whole_view({"--portal", left, "--portal", right}).at("ranges"), json::array());

  write("v.json", R"([{"eye": [2.5, 0, 12], "target": [2.5, 0, 0],
                       "portals": [[[-3, -3, 6], [2.5, -3, 6], [2.5, 3, 6], [-3, 3, 6]]]}])");
  EXPECT_EQ(views({"--views", "v.json"})[0], view);
}

TEST_F(Cull, RefusesAPortalThatIsNotConvex) {
  for (const std::string portal :
       {"0,0,6:1,0,6:2,0,6", "0,0,6:2,2,6:2,0,6:0,1,6", "0,0,6:4,0,6:1,1,6:0,4,6"}) {
    EXPECT_TRUE(fails({"cull", "m.bcull", "--eye", "0,0,9", "--portal", portal}, 2, "convex"));
  }
  succeed({"cull", "m.bcull", "--eye", "0,0,9", "--portal", "0,0,6:1,0.3334,6:3,1,6:0,2,6"});
}

TEST_F(Cull, SmallObjectsGoOnlyOnRequest) {
  // From the second eye, a knot is less than 2 pixels across.
  write("v.json", R"([{"eye": [2.5, 0, 12]}, {"eye": [2.5, 0, 4000]}])");
  const json kept = views({"--views", "v.json", "--viewport", "1000x1000"});
  EXPECT_GT(kept[1].at("triangles_drawn"), triangles / 2);
  const json culled = views({"--views", "v.json", "--viewport", "1000x1000", "--min-pixels", "3"});
  EXPECT_EQ(culled[0].at("ranges"), kept[0].at("ranges"));
  EXPECT_EQ(culled[1].at("ranges"), json::array());
  EXPECT_EQ(culled[1].at("counters").at("rejected_by_size"), 2 * triangles);
  EXPECT_TRUE(fails({"cull", "m.bcull", "--views", "v.json", "--min-pixels", "3"}, 1,
                    "v.json: view 0: a minimum size in pixels needs a viewport"));
}

TEST_F(Cull, JoinsRangesAcrossSmallGaps) {
  const std::vector<Range> apart = ranges_of(whole_view({"--tests", "exact"}), 0);
  std::vector<Range> joined{apart.at(0)};
  for (const Range& range : std::span(apart).subspan(1)) {
    Range& last = joined.back();
    if (range.first_triangle - last.first_triangle - last.triangle_count < 10) {
      last.triangle_count = range.first_triangle + range.triangle_count - last.first_triangle;
    } else {
      joined.push_back(range);
    }
  }
  EXPECT_LT(joined.size(), apart.size());
  EXPECT_EQ(ranges_of(whole_view({"--tests", "exact", "--join-gap", "10"}), 0), joined);
}

TEST_F(Cull, CountersAccountForEveryTriangle) {
  const json view = whole_view({"--fov", "20", "--tests", "frustum,backface,masks,exact"});
  const json& counters = view.at("counters");
  std::size_t sum = counters.at("triangles_kept");
  EXPECT_EQ(view.at("triangles_drawn"), sum);
  for (const std::string test : {"frustum", "backface", "masks", "exact"}) {
    EXPECT_GT(counters.at("rejected_by_" + test), 0) << test;
    sum += counters.at("rejected_by_" + test).get<std::size_t>();
  }
  EXPECT_EQ(sum, 2 * triangles);
}

TEST_F(Cull, WritesTheKeptTrianglesInWorldSpaceAndCounterClockwise) {
  for (const std::string winding : {"ccw", "cw"}) {
    succeed({"bake", "m.gltf", "--winding", winding});
    const json view = whole_view({"--obj", "kept.obj"});
    Words objects;
    std::vector<Vector3> vertices;
    std::vector<std::array<Vector3, 3>> faces;
    std::istringstream obj(read("kept.obj"));
    for (std::string word; obj >> word;) {
      if (word == "v") {
        for (double& value : vertices.emplace_back()) obj >> value;
      } else if (word == "f") {
        for (Vector3& corner : faces.emplace_back()) {
          obj >> word;
          corner = vertices.at(std::stoul(word) - 1);
        }
      } else {
        std::getline(obj, word == "o" ? objects.emplace_back() : word);
      }
    }
    EXPECT_EQ(objects.size(), 2U);
    EXPECT_EQ(std::set(vertices.begin(), vertices.end()).size(), vertices.size());

    const Asset asset = open("m.bcull");
    const Mesh& mesh = asset.meshes()[0];
    std::vector<std::array<Vector3, 3>> expected;
    for (const std::size_t i : {0U, 1U}) {
      const std::vector<bool> drawn = covered(ranges_of(view, i), triangles);
      for (std::size_t t = 0; t < triangles; ++t) {
        if (!drawn[t]) continue;
        std::array<Vector3, 3>& face = expected.emplace_back();
        for (std::size_t k = 0; k < 3; ++k) {
          const float* p = &mesh.positions[3 * std::size_t{mesh.indices[3 * t + k]}];
          face[k] = transform_point(asset.instances()[i].world_from_object, {p[0], p[1], p[2]});
        }
        if ((i == 1) != (winding == "cw")) std::swap(face[1], face[2]);
      }
    }
    EXPECT_TRUE(faces == expected) << winding;
  }
}

TEST_F(Cull, GivesTheSameRangesWithoutGeometry) {
  const json with_geometry = whole_view({"--tests", "frustum,masks"});
  succeed({"bake", "m.gltf", "--draw-cost", "0", "--no-geometry"});
  EXPECT_EQ(whole_view({"--tests", "frustum,masks"}), with_geometry);
}

TEST_F(Cull, SaysWhenTheFileLacksWhatATestNeeds) {
  succeed({"bake", "m.gltf", "--no-geometry", "--mask-grid", "0"});
  const Outcome outcome = succeed({"cull", "m.bcull", "--eye", "0,0,9", "--tests", "masks,exact"});
  EXPECT_TRUE(holds(outcome.out, "of 4,608 triangles"));
  EXPECT_TRUE(holds(outcome.err, "has no masks"));
  EXPECT_TRUE(holds(outcome.err, "has no geometry"));
  EXPECT_TRUE(fails({"cull", "m.bcull", "--eye", "0,0,9", "--obj", "k.obj"}, 1, "needs geometry"));
}

TEST_F(Cull, NamesABadFileAndNeverOverwritesOne) {
  write("v.json", R"([{"eye": [0, 0, 9]}, {"eye": [0, 9]}])");
  EXPECT_TRUE(fails({"cull", "m.bcull", "--views", "v.json"}, 1, "v.json: view 1: \"eye\""));
  EXPECT_TRUE(fails({"cull", "m.bcull", "--views", "absent.json"}, 1, "absent.json: cannot read"));
  EXPECT_TRUE(fails({"cull", "m.gltf", "--eye", "0,0,9"}, 1, "m.gltf: not a"));
  EXPECT_TRUE(fails({"cull", "m.bcull", "--eye", "0,0,9", "--obj", "./m.bcull"}, 1, "overwrite"));
}

TEST_F(Cull, KeepsWhatLiesPastAPlaneThatClampsDepth) {
  ViewOptions options =
      look_at({2.5, 0, 12}, {2.5, 0, 0}, {.ortho = 12, .near = 11.9, .far = 12.1});
  const Words slab{"--ortho", "12", "--near", "11.9", "--far", "12.1", "--tests", "frustum,exact"};
  for (const bool near : {false, true}) {
    options.clamp_near = near;
    options.clamp_far = !near;
    Words flags = slab;
    flags.emplace_back(near ? "--clamp-near" : "--clamp-far");
    EXPECT_EQ(hidden_but_drawn(whole_view(flags), options), 0U);
  }
  const std::string view = R"({"eye": [2.5, 0, 12], "near": 11.9, "far": 12.1)";
  write("v.json", "[" + view + "}, " + view + R"(, "clamp_near": false, "clamp_far": true}])");
  const json both = views({"--views", "v.json", "--clamp-near"});
  EXPECT_EQ(both.at(0), whole_view({"--near", "11.9", "--far", "12.1", "--clamp-near"}));
  EXPECT_EQ(both.at(1), whole_view({"--near", "11.9", "--far", "12.1", "--clamp-far"}));
  EXPECT_NE(both.at(0), both.at(1));
}

}  // namespace
}  // namespace backcull::test
