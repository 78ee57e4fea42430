// The page of `backcull inspect --html`, in a real browser.
#include "failure.hpp"
#include "fixture.hpp"
#include "page/browser.hpp"
#include "support/cases.hpp"
#include "support/made_up_pvs.hpp"
#include "support/oracle.hpp"
#include "views/camera.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

namespace backcull::test {
namespace {

class Page : public testing::Test {
 protected:
  void SetUp() override {
    const std::optional<std::string> chromium = find_chromium();
    if (!chromium) GTEST_SKIP() << "chromium is not on the PATH";
    browser.emplace(*chromium);
  }

  void TearDown() override {
    if (!browser) return;
    EXPECT_EQ(browser->errors, std::vector<std::string>{});
    for (const std::string& url : browser->requests) {
      EXPECT_TRUE(url.ends_with("/page.html")) << url;
    }
  }

  void open(const InspectedFile& file, const std::string& fragment = "") {
    const std::string page = file.folder.file("page.html");
    const Outcome outcome = file.inspect({"--html", page});
    if (outcome.status != 0) throw std::runtime_error(outcome.err);
    browser->open("file://" + page + fragment);
  }

  std::string text_of(const std::string& selector) {
    return browser->evaluate("document.querySelector('" + selector + "').textContent");
  }

  bool shows(const std::string& selector, std::string_view text) {
    return text_of(selector).find(text) != std::string::npos;
  }

  /// Of the 3D view's pixels, the fraction for which a condition on r, g, b and a holds.
  double pixels_where(const std::string& condition) {
    return browser->evaluate(R"((() => {
      inspector.draw();
      const gl = document.querySelector('canvas').getContext('webgl2');
      const [width, height] = [gl.drawingBufferWidth, gl.drawingBufferHeight];
      const pixels = new Uint8Array(4 * width * height);
      gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
      const holds = (r, g, b, a) => )" +
                             condition + R"(;
      let count = 0;
      for (let i = 0; i < pixels.length; i += 4) {
        count += holds(pixels[i], pixels[i + 1], pixels[i + 2], pixels[i + 3]);
      }
      return count / (width * height);
    })())");
  }

  std::optional<Browser> browser;
};

TEST_F(Page, DrawsAndAnswersTheMouseAndKeepsNamesAsText) {
  // A ball that fills the middle of the view, between two other meshes.
  Model model = mixed_scene();
  model.meshes[0].positions = sphere(32).positions;
  model.meshes[0].indices = sphere(32).indices;
  const InspectedFile file(model);
  open(file, "#camera=0.1,0.2,4,0.1,0.2,0,1");
  EXPECT_EQ(text_of("#status"), "");
  EXPECT_EQ(text_of("[data-mesh=\"0\"] .name"), markup_name);
  EXPECT_EQ(text_of("[data-mesh=\"2\"] .name"), model.meshes[2].name);
  EXPECT_EQ(browser->evaluate("document.querySelectorAll('b:not(#map-marker)').length"), 0);
  EXPECT_GT(pixels_where("a === 255"), 0.3);
  EXPECT_GT(pixels_where("a === 0"), 0.2);

  // From the front only kept clusters show. From behind a frozen camera, the dropped ones do.
  const std::string orange = "a === 255 && r > g && g > b";
  browser->click("#colour-result");
  EXPECT_LT(pixels_where(orange), 0.001);
  browser->click("#freeze");
  const std::string frozen_figures = text_of("#live");
  browser->drag("#view", 200);
  browser->drag("#view", 100);
  EXPECT_EQ(text_of("#live"), frozen_figures);
  EXPECT_GT(pixels_where(orange), 0.1);
  browser->click("#hide");
  EXPECT_LT(pixels_where(orange), 0.001);
  browser->click("#hide");
  browser->click("#freeze");
  browser->drag("#view", -200);
  browser->drag("#view", -100);

  // The line of sight meets the ball at about (0.1, 0.2, 0.975).
  browser->click("#view");
  const int selected = browser->evaluate("inspector.state.selected");
  const Cluster cluster = value_or_throw(list_clusters(file.baked.mesh())).at(selected);
  const Vector3 hit{0.1, 0.2, 0.975};
  for (std::size_t k = 0; k < 3; ++k) {
    EXPECT_NEAR(std::clamp(hit[k], cluster.box.low[k], cluster.box.high[k]), hit[k], 0.02);
  }
  EXPECT_TRUE(
      shows("#cluster", "#" + std::to_string(selected) + " of " + std::string(markup_name)));
  EXPECT_TRUE(shows("#cluster", "P(C)"));
  EXPECT_GT(pixels_where("a > 0 && r > b"), 0.001) << "the gold culling volume";

  browser->click("[data-mesh=\"1\"]");
  EXPECT_TRUE(shows("#stages", "ball alone"));
}

TEST_F(Page, ShowsAFileWithoutGeometryAndMapsShareByDirection) {
  open(InspectedFile(mixed_scene(), {.geometry = false}),
       "#select=1e99&camera=1,2&mesh=7&colour=x");
  EXPECT_TRUE(shows("#status", "No geometry"));
  EXPECT_GT(pixels_where("a === 255"), 0.02);

  // A square that faces (1, 1, 1) has back faces only from the opposite side.
  open(InspectedFile(
      model_of(transformed(grid(), rotation({-1, 1, 0}, std::acos(1 / std::sqrt(3)))))));
  const Json cells = browser->evaluate(R"([...document.querySelectorAll('.map i')].map((cell) => {
    cell.click();
    return [cell.title, inspector.state.camera.eye.reduce((a, b) => a + b)];
  }))");
  ASSERT_EQ(cells.size(), 648U);
  for (const Json& cell : cells) {
    const double height = cell[1];
    if (std::abs(height) < 0.2) continue;
    ASSERT_EQ(cell[0], height > 0 ? "No back faces" : "Share 100.0%");
  }
}

/// How the page's verdicts compare with the runtime's, in clusters.
struct Agreement {
  double dropped_by_both = 0;
  double differing = 0;
  double all = 0;
};

void compare_with_runtime(const Asset& asset, const ViewOptions& view, const Json& results,
                          Agreement& agreement) {
  std::size_t slot = 0;
  for (const Instance& instance : asset.instances()) {
    const Mesh& mesh = asset.meshes()[instance.mesh];
    const std::vector<bool> kept =
        covered(cull_ranges(mesh, View(view), instance.world_from_object), mesh.triangle_count);
    std::vector<Range> page_ranges;
    for (const Cluster& cluster : value_or_throw(list_clusters(mesh))) {
      const bool page_keeps = results.at(slot++) == 0;
      const bool runtime_keeps = kept[cluster.range.first_triangle];
      if (page_keeps) page_ranges.push_back(cluster.range);
      agreement.dropped_by_both += !page_keeps && !runtime_keeps;
      agreement.differing += page_keeps != runtime_keeps;
      ++agreement.all;
    }
    EXPECT_TRUE(lost_triangles(judge(mesh, view, instance.world_from_object), page_ranges).empty());
  }
  EXPECT_EQ(slot, results.size());
}

// The runtime keeps a little more through its rounding margin, and drops a little more through the
// hierarchy's bounds, so the two may differ on clusters at the very edge of a test.
TEST_F(Page, CullsAsTheRuntimeDoes) {
  const InspectedFile file(mixed_scene());
  open(file);
  const Asset& asset = file.baked.asset;
  for (const auto& cameras :
       {tools::orbit_cameras(asset.box(), 24), tools::inside_cameras(asset.box(), 24)}) {
    Agreement agreement;
    for (const tools::Camera& camera : cameras) {
      const ViewOptions view{.clip_from_world = clip_from_world(camera)};
      const Json results = browser->evaluate("[...inspector.cullScene(inspector.scene, " +
                                             Json(view.clip_from_world.elements).dump() + ", " +
                                             Json(camera.eye).dump() + ").results]");
      compare_with_runtime(asset, view, results, agreement);
    }
    std::printf("%.0f of %.0f cluster verdicts differ\n", agreement.differing, agreement.all);
    EXPECT_GT(agreement.dropped_by_both / agreement.all, 0.2);
    EXPECT_LT(agreement.differing / agreement.all, 0.002);
  }

  // Every corner of the drawn volume lies on the surface where the cluster test changes its answer.
  const Cluster cluster = value_or_throw(list_clusters(asset.meshes()[0])).at(5);
  const Json bounds{
      {"origin", cluster.origin}, {"n", cluster.n}, {"m", cluster.m}, {"d", cluster.d_min}};
  const Json corners =
      browser->evaluate("inspector.volumeFaces(" + bounds.dump() + ", [0, 0, 0], 9).flat()");
  EXPECT_GE(corners.size(), 9U);
  for (const Json& corner : corners) {
    double most = 0;
    for (std::size_t k = 0; k < 3; ++k) {
      const double v = corner.at(k).get<double>() - cluster.origin[k];
      most += std::max(cluster.n[k] * v, cluster.m[k] * v);
    }
    EXPECT_NEAR(most, cluster.d_min, 1e-9);
  }
}

TEST_F(Page, KeepsWhatTheEyesCellKeepsAndCanShowWhatNoCellDoes) {
  const InspectedFile file(mixed_scene(), {.pvs = made_up_pvs()});
  open(file);
  EXPECT_TRUE(shows("#pvs", "Never seen"));
  EXPECT_TRUE(shows("#live", "Hidden from here"));
  const Asset& asset = file.baked.asset;
  const Scene scene = value_or_throw(Scene::create(asset));
  for (const auto& cameras :
       {tools::orbit_cameras(asset.box(), 12), tools::inside_cameras(asset.box(), 4)}) {
    for (tools::Camera camera : cameras) {
      camera.near = 1e-4;
      const ViewOptions view{.clip_from_world = clip_from_world(camera), .tests = {.pvs = true}};
      double kept = 0;
      for (const auto& instance : kept_by(scene, view))
        kept += static_cast<double>(std::ranges::count(instance, true));
      const double shown = browser->evaluate("inspector.cullScene(inspector.scene, " +
                                             Json(view.clip_from_world.elements).dump() + ", " +
                                             Json(camera.eye).dump() + ").triangles[0]");
      EXPECT_NEAR(shown, kept, 100);
    }
  }

  // Of fourteen cells with made-up bits, some cell sees nearly everything.
  const double everything = pixels_where("a === 255");
  browser->click("#unseen");
  EXPECT_LT(pixels_where("a === 255"), everything / 10);
  browser->evaluate("inspector.scene.neverSeen.fill(1).length");
  EXPECT_EQ(pixels_where("a === 255"), everything);
}

}  // namespace
}  // namespace backcull::test
