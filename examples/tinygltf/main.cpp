// Loads a baked glTF file with tinygltf, culls it from one eye, and counts what is left to draw.
#include <backcull/cull.hpp>

#include <glm/gtc/matrix_transform.hpp>
#include <glm/gtc/type_ptr.hpp>

#include <cstdio>
#include <exception>

#include "loading.hpp"

namespace example {
namespace {

/// Stands in for the renderer.
struct Frame {
  void draw(std::size_t /*first_index*/, std::size_t index_count) {
    triangles += index_count / 3;
    ++draws;
  }

  std::size_t triangles = 0;
  std::size_t draws = 0;
};

backcull::Matrix4 to_backcull(const glm::dmat4& matrix) {
  return backcull::Matrix4::from_columns(glm::value_ptr(matrix));
}

void draw_culled(const tinygltf::Model& gltf, const std::vector<Drawable>& drawables,
                 const glm::dmat4& clip_from_world, Frame& frame) {
  // On loading. `gltf` must outlive the asset, which uses its bytes in place.
  const int view_index = number_in(gltf.extensions, "BACKCULL_clusters", "bufferView");
  const auto asset = backcull::Asset::open_memory(bytes_of_view(gltf, view_index));
  std::vector<const backcull::Mesh*> meshes;
  for (const auto& [primitive, positions, indices, placements] : drawables) {
    const int index = number_in(primitive.extensions, "BACKCULL_clusters", "mesh");
    const backcull::MeshArrays arrays{
        .positions = positions.data(), .vertex_count = positions.size() / 3, .indices32 = indices};
    const auto mesh = asset ? asset->mesh_for(index, arrays) : asset.error();
    if (!mesh)
      std::fprintf(stderr, "drawn whole: %s\n",
                   view_index < 0 ? "not baked" : mesh.error().message.c_str());
    meshes.push_back(mesh ? *mesh : nullptr);
  }

  // Each frame.
  const backcull::View view({.clip_from_world = to_backcull(clip_from_world)});
  std::vector<backcull::Range> ranges;
  for (std::size_t i = 0; i < drawables.size(); ++i) {
    for (const glm::dmat4& placement : drawables[i].placements) {
      if (meshes[i] == nullptr) {
        frame.draw(0, drawables[i].indices.size());
        continue;
      }
      ranges.resize(backcull::max_ranges(*meshes[i], view));
      ranges.resize(backcull::cull(*meshes[i], view, to_backcull(placement), ranges).count);
      for (const auto [first, count] : ranges)
        frame.draw(3 * std::size_t{first}, 3 * std::size_t{count});
    }
  }
}

void run(const std::string& path, const glm::dvec3& eye) {
  const tinygltf::Model gltf = load_gltf(path);
  const glm::dmat4 clip_from_world =
      glm::infinitePerspective(glm::radians(60.0), 1.0, glm::length(eye) / 1000) *
      glm::lookAt(eye, glm::dvec3(0), glm::dvec3(0, 1, 0));
  Frame frame;
  draw_culled(gltf, list_drawables(gltf), clip_from_world, frame);
  std::printf("drew %zu triangles in %zu draws\n", frame.triangles, frame.draws);
}

}  // namespace
}  // namespace example

int main(int argc, char** argv) {
  glm::dvec3 eye{};
  if (argc != 3 || std::sscanf(argv[2], "%lf,%lf,%lf", &eye.x, &eye.y, &eye.z) != 3) {
    std::fputs("Usage: backcull-tinygltf BAKED.glb X,Y,Z    The eye, which looks at the origin.\n",
               stderr);
    return 2;
  }
  try {
    example::run(argv[1], eye);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s: %s\n", argv[1], error.what());
    return 1;
  }
}
