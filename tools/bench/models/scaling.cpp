#include "models/scaling.hpp"

#include "harness/subject.hpp"
#include "machine_memory.hpp"
#include "maths/random.hpp"

#include <nlohmann/json.hpp>

#include <numbers>

namespace backcull::tools {
namespace {

using Json = nlohmann::ordered_json;

void add_vertex(ModelMesh& mesh, const Vector3& point) {
  for (const double coordinate : point) mesh.positions.push_back(static_cast<float>(coordinate));
}

Model model_of(ModelMesh mesh) {
  Model model{.instances = {ModelInstance()}};
  model.meshes.push_back(std::move(mesh));
  return model;
}

/// `point(u, v)` over the unit square.
template <class Point>
ModelMesh sheet(std::size_t triangles, const Point& point) {
  const auto cells = static_cast<std::uint32_t>(std::lround(std::sqrt(ratio(triangles, 2))));
  ModelMesh mesh;
  for (std::uint32_t i = 0; i <= cells; ++i) {
    for (std::uint32_t j = 0; j <= cells; ++j) {
      add_vertex(mesh, point(ratio(i, cells), ratio(j, cells)));
      if (i == cells || j == cells) continue;
      const std::uint32_t a = i * (cells + 1) + j;
      const std::uint32_t b = a + cells + 1;
      mesh.indices.insert(mesh.indices.end(), {a, b, a + 1, b, b + 1, a + 1});
    }
  }
  return mesh;
}

/// With noise of a tenth of an edge, as a scan has.
ModelMesh bumpy_torus(std::size_t triangles, const Vector3& centre = {}) {
  Random random(triangles);
  const double noise = 0.2 / std::sqrt(static_cast<double>(triangles));
  return sheet(triangles, [&](double u, double v) {
    u *= 2 * std::numbers::pi;
    v *= 2 * std::numbers::pi;
    const double tube = 0.4 + 0.05 * std::sin(9 * u) * std::sin(7 * v) + random.uniform(0, noise);
    const double ring = 1 + tube * std::cos(v);
    return Vector3{centre[0] + ring * std::cos(u), centre[1] + ring * std::sin(u),
                   centre[2] + tube * std::sin(v)};
  });
}

Model scan(std::size_t triangles) {
  return model_of(bumpy_torus(triangles));
}

Model flat_grid(std::size_t triangles) {
  return model_of(sheet(triangles, [](double u, double v) { return Vector3{u, v, 0}; }));
}

Model unconnected(std::size_t triangles) {
  Random random(1);
  ModelMesh mesh;
  for (std::uint32_t corner = 0; corner < 3 * triangles;) {
    const Vector3 low = random.point_in({{0, 0, 0}, {100, 100, 100}});
    for (int k = 0; k < 3; ++k) {
      add_vertex(mesh, random.point_in({low, {low[0] + 1, low[1] + 1, low[2] + 1}}));
      mesh.indices.push_back(corner++);
    }
  }
  return model_of(std::move(mesh));
}

/// Triangles from the axis to a circle round it: all on vertex 0, or all on the edge from 0 to 1.
Model around_axis(std::size_t triangles, bool one_edge) {
  ModelMesh mesh{.positions = {0, 0, 1, 0, 0, -1}};
  for (std::uint32_t t = 0; t <= triangles; ++t) {
    const double angle = 2 * std::numbers::pi * ratio(t, triangles);
    add_vertex(mesh, {std::cos(angle), std::sin(angle), 0});
    if (t < triangles) mesh.indices.insert(mesh.indices.end(), {0, t + 2, one_edge ? 1 : t + 3});
  }
  return model_of(std::move(mesh));
}

Model fan(std::size_t triangles) {
  return around_axis(triangles, false);
}

Model book(std::size_t triangles) {
  return around_axis(triangles, true);
}

Model tiny_meshes(std::size_t triangles) {
  Random random(1);
  Model model;
  for (std::uint32_t i = 0; i < triangles / 18; ++i) {
    model.meshes.push_back(bumpy_torus(18, random.point_in({{0, 0, 0}, {100, 100, 100}})));
    model.instances.push_back({.mesh = i});
  }
  return model;
}

Json measure(const Model& model) {
  std::size_t triangles = 0;
  for (const ModelMesh& mesh : model.meshes) triangles += mesh.indices.size() / 3;
  std::vector<double> seconds;
  double peak = 0;
  for (int run = 0; run < 3; ++run) {
    peak =
        std::max(peak, static_cast<double>(tools::peak_memory_of([&] {
                   seconds.push_back(seconds_of([&] { bake_bytes(model, benchmark_options()); }));
                 })));
  }
  return {{"triangles", triangles}, {"seconds", median_of(seconds)}, {"peak_bytes", peak}};
}

}  // namespace

Json bench_scaling() {
  Json figures;
  const auto add = [&](const char* name, Model (*make)(std::size_t), std::size_t triangles) {
    figures.push_back({{"shape", name},
                       {"tenth", measure(make(triangles / 10))},
                       {"full", measure(make(triangles))}});
  };
  add("noisy torus", scan, 9'000'000);
  add("unconnected triangles", unconnected, 1'000'000);
  add("flat grid", flat_grid, 1'000'000);
  add("fan on one vertex", fan, 100'000);
  add("triangles on one edge", book, 10'000);
  add("10,000 tiny meshes", tiny_meshes, 180'000);
  return figures;
}

}  // namespace backcull::tools
