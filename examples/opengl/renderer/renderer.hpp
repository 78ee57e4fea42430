// Draws the ranges that culling returns.
#pragma once

#include "renderer/gl.hpp"
#include "renderer/programs.hpp"
#include "renderer/target.hpp"

#include <backcull/asset.hpp>
#include <backcull/scene.hpp>
#include <backcull/view.hpp>

#include <glm/vec3.hpp>

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

namespace backcull::example {

struct Look {
  Coloring coloring = Coloring::shaded;
  int vertex_work = 0;      ///< See ProgramOptions.
  bool both_sides = false;  ///< Turns off the rasteriser's own face culling.
};

/// DrawCommands in a GL buffer that share their rasteriser state.
struct IndirectBatch {
  GLuint buffer = 0;
  std::size_t offset = 0;  ///< In bytes.
  std::size_t count = 0;
  bool mirrored = false;
  bool double_sided = false;
};

struct TriangleId {
  std::uint32_t instance;
  std::uint32_t triangle;
};

/// Keeps all meshes in one vertex and one index buffer, with their fronts counter-clockwise.
class Renderer {
 public:
  static constexpr std::size_t max_clip_planes = 8;  // The fewest that OpenGL allows.

  /// The meshes need geometry, and must outlive the renderer.
  Renderer(std::span<const Mesh> meshes, std::span<const Instance> instances);

  /// Where each instance's mesh lies in the shared buffers.
  std::span<const BufferOffsets> offsets() const { return offsets_; }

  /// Clears `target` and starts a frame. Of `camera`, it follows the matrix, depth conventions,
  /// face to cull and clip planes.
  void begin(const Target& target, const ViewOptions& camera, const Look& look = {});

  /// One glMultiDrawElements for each instance.
  void draw(const SceneResult& visible);
  /// One glMultiDrawElementsIndirect for each rasteriser state, however many instances there are.
  void draw_indirect(const SceneResult& visible);
  /// The same for commands that are already on the GPU.
  void draw(const IndirectBatch& batch);
  /// One glDrawElements for each instance, from a compacted index buffer, as WebGL and WebGPU need.
  /// Give it what it last returned, or 0, and it uploads that buffer only when it has changed.
  std::uint64_t draw_compacted(const Scene& scene, const SceneResult& visible,
                               std::uint64_t previous);

  /// The triangle that a pixel of a Coloring::labels frame shows, if any.
  std::optional<TriangleId> triangle_of(std::uint32_t label) const;

 private:
  struct Geometry {
    Buffer positions;
    Buffer clusters;
    Buffer indices;
    std::vector<std::uint32_t> index_list;  // The same, to compact from.
    VertexArray array;
  };

  const Mesh& mesh_of(std::uint32_t instance) const { return meshes_[mesh_indices_[instance]]; }
  void upload_instances(std::span<const Instance> instances);
  Geometry upload_shared_vertices() const;
  Geometry upload_corners() const;
  void describe(Geometry& geometry) const;
  void use_program(const ViewOptions& camera, const Look& look);
  void prepare_draw(std::uint32_t first_instance, bool mirrored, bool double_sided);

  std::span<const Mesh> meshes_;
  std::vector<std::uint32_t> mesh_indices_;
  std::vector<BufferOffsets> offsets_;
  std::uint32_t triangle_count_ = 0;
  glm::dvec3 origin_{0};  // GL works relative to this point, so that floats suffice far from zero.

  Buffer instances_;
  Buffer commands_;
  Buffer compacted_;
  Geometry shared_;
  std::optional<Geometry> corners_;  // Three vertices per triangle; made when first needed.
  std::map<ProgramOptions, Program> programs_;

  // The current frame.
  const Geometry* geometry_ = nullptr;
  GLuint program_ = 0;
  bool both_sides_ = false;

  // Kept between draws only to reuse their memory.
  std::vector<GLsizei> counts_;
  std::vector<const void*> starts_;
  std::vector<VisibleInstance> group_;
  std::vector<DrawCommand> command_list_;
  std::vector<MeshArrays> sources_;
  std::vector<std::uint32_t> compacted_list_;
};

}  // namespace backcull::example
