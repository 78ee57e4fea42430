#include "support/baking.hpp"

#include "failure.hpp"

#include <stdexcept>
#include <utility>

namespace backcull::test {

Model model_of(ModelMesh mesh) {
  Model model;
  model.instances.push_back({.name = mesh.name});
  model.meshes.push_back(std::move(mesh));
  return model;
}

Baked open_bytes(std::vector<std::byte> bytes) {
  const auto shared = std::make_shared<const std::vector<std::byte>>(std::move(bytes));
  return {shared, value_or_throw(Asset::open_memory(*shared))};
}

Baked bake(const Model& model, const BakeOptions& options) {
  return open_bytes(value_or_throw(bake_model(model, options)));
}

Baked bake(ModelMesh mesh, const BakeOptions& options) {
  return bake(model_of(std::move(mesh)), options);
}

Baked bake_finely(const Model& model, BakeOptions options) {
  options.draw_cost = options.draw_cost.value_or(0);
  return bake(model, options);
}

Baked bake_finely(ModelMesh mesh, const BakeOptions& options) {
  return bake_finely(model_of(std::move(mesh)), options);
}

std::vector<Range> cull_ranges(const Mesh& mesh, const View& view, const Matrix4& world_from_object,
                               Counters* counters) {
  std::vector<Range> ranges(max_ranges(mesh, view));
  const CullResult result = cull(mesh, view, world_from_object, ranges, counters);
  if (result.overflowed) throw std::runtime_error("a buffer of max_ranges() overflowed");
  ranges.resize(result.count);
  return ranges;
}

std::uint64_t triangles_in(std::span<const Range> ranges) {
  std::uint64_t sum = 0;
  for (const Range& range : ranges) sum += range.triangle_count;
  return sum;
}

}  // namespace backcull::test
