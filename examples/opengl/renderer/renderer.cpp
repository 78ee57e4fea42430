#include "renderer/renderer.hpp"

#include <backcull/indices.hpp>

#include <glm/ext/matrix_transform.hpp>
#include <glm/gtc/type_ptr.hpp>

#include <algorithm>
#include <limits>
#include <numeric>
#include <stdexcept>

namespace backcull::example {
namespace {

constexpr GLuint position_binding = 0;
constexpr GLuint cluster_binding = 1;
constexpr GLuint instance_binding = 2;

struct InstanceRecord {
  glm::mat4 world_from_object;
  std::uint32_t first_label;
};

/// GL takes offsets into its buffers as pointers.
const void* as_pointer(std::size_t offset) {
  return reinterpret_cast<const void*>(offset);  // NOLINT(performance-no-int-to-ptr)
}

void set_enabled(GLenum capability, bool enabled) {
  (enabled ? glEnable : glDisable)(capability);
}

std::uint32_t counter_clockwise_index(const Mesh& mesh, std::size_t i) {
  const std::size_t corner = i % 3;
  return mesh.indices[mesh.winding == Winding::cw ? i - corner + (2 - corner) : i];
}

/// Each mesh's first index in the shared buffer, and then their total.
std::vector<std::uint32_t> first_indices(std::span<const Mesh> meshes) {
  std::vector<std::uint32_t> firsts{0};
  for (const Mesh& mesh : meshes) {
    if (mesh.indices.size() != 3 * std::size_t{mesh.triangle_count}) {
      throw std::runtime_error("it was baked without geometry, so there is nothing to draw");
    }
    const std::size_t end = firsts.back() + mesh.indices.size();
    if (end > std::numeric_limits<GLsizei>::max()) throw std::runtime_error("too many triangles");
    firsts.push_back(static_cast<std::uint32_t>(end));
  }
  return firsts;
}

void set_depth_convention(const ViewOptions& camera) {
  glClipControl(GL_LOWER_LEFT, camera.depth_range == DepthRange::zero_to_one
                                   ? GL_ZERO_TO_ONE
                                   : GL_NEGATIVE_ONE_TO_ONE);
  glEnable(GL_DEPTH_TEST);
  glDepthFunc(camera.reversed_z ? GL_GREATER : GL_LESS);
  glClearDepth(camera.reversed_z ? 0 : 1);
}

}  // namespace

Renderer::Renderer(std::span<const Mesh> meshes, std::span<const Instance> instances)
    : meshes_(meshes),
      commands_(make_buffer(nullptr, 0, GL_STREAM_DRAW)),
      compacted_(make_buffer(nullptr, 0, GL_STREAM_DRAW)) {
  const std::vector<std::uint32_t> firsts = first_indices(meshes);
  triangle_count_ = firsts.back() / 3;
  for (const Instance& instance : instances) {
    mesh_indices_.push_back(instance.mesh);
    offsets_.push_back({.first_index = firsts[instance.mesh]});
  }
  upload_instances(instances);
  shared_ = upload_shared_vertices();
  check_gl("uploading the meshes");
}

void Renderer::upload_instances(std::span<const Instance> instances) {
  if (!instances.empty()) {
    const glm::dvec4 corner(glm::make_vec3(mesh_of(0).box.low.data()), 1);
    origin_ = glm::make_mat4(instances[0].world_from_object.elements.data()) * corner;
  }
  const glm::dmat4 to_origin = glm::translate(glm::dmat4(1), -origin_);
  std::vector<InstanceRecord> records;
  records.reserve(instances.size());
  std::uint32_t first_label = 1;
  for (const Instance& instance : instances) {
    const glm::dmat4 matrix = glm::make_mat4(instance.world_from_object.elements.data());
    records.push_back({glm::mat4(to_origin * matrix), first_label});
    first_label += triangle_count_;
  }
  instances_ = make_buffer(records);
}

Renderer::Geometry Renderer::upload_shared_vertices() const {
  std::vector<float> positions;
  std::vector<std::uint32_t> indices;
  for (const Mesh& mesh : meshes_) {
    const auto first_vertex = static_cast<std::uint32_t>(positions.size() / 3);
    positions.insert(positions.end(), mesh.positions.begin(), mesh.positions.end());
    for (std::size_t i = 0; i < mesh.indices.size(); ++i) {
      indices.push_back(first_vertex + counter_clockwise_index(mesh, i));
    }
  }
  Geometry geometry{.positions = make_buffer(positions), .indices = make_buffer(indices)};
  geometry.index_list = std::move(indices);
  describe(geometry);
  return geometry;
}

// Clusters share vertices, and gl_PrimitiveID restarts with each range. So to tell which triangle
// or cluster it is drawing, the shader gets a vertex per corner. The ranges stay the same.
Renderer::Geometry Renderer::upload_corners() const {
  std::vector<float> positions;
  std::vector<std::uint32_t> clusters;
  std::uint32_t number = 0;
  for (const Mesh& mesh : meshes_) {
    for (std::size_t i = 0; i < mesh.indices.size(); ++i) {
      const auto xyz = mesh.positions.subspan(3 * std::size_t{counter_clockwise_index(mesh, i)}, 3);
      positions.insert(positions.end(), xyz.begin(), xyz.end());
    }
    const auto list = list_clusters(mesh);
    if (!list) throw std::runtime_error(list.error().message);
    for (const Cluster& cluster : *list) {
      clusters.insert(clusters.end(), 3 * std::size_t{cluster.range.triangle_count}, number++);
    }
    clusters.resize(positions.size() / 3, number++);
  }
  std::vector<std::uint32_t> indices(clusters.size());
  std::iota(indices.begin(), indices.end(), 0);
  Geometry geometry{make_buffer(positions), make_buffer(clusters), make_buffer(indices)};
  geometry.index_list = std::move(indices);
  describe(geometry);
  return geometry;
}

void Renderer::describe(Geometry& geometry) const {
  geometry.array = make_vertex_array();
  const GLuint array = geometry.array.id();
  const auto attach = [array](GLuint attribute, GLuint binding) {
    glEnableVertexArrayAttrib(array, attribute);
    glVertexArrayAttribBinding(array, attribute, binding);
  };
  glVertexArrayElementBuffer(array, geometry.indices.id());

  glVertexArrayVertexBuffer(array, position_binding, geometry.positions.id(), 0, 3 * sizeof(float));
  glVertexArrayAttribFormat(array, location::position, 3, GL_FLOAT, GL_FALSE, 0);
  attach(location::position, position_binding);

  if (geometry.clusters.id() != 0) {
    glVertexArrayVertexBuffer(array, cluster_binding, geometry.clusters.id(), 0, sizeof(GLuint));
    glVertexArrayAttribIFormat(array, location::cluster, 1, GL_UNSIGNED_INT, 0);
    attach(location::cluster, cluster_binding);
  }

  glVertexArrayBindingDivisor(array, instance_binding, 1);
  for (GLuint column = 0; column < 4; ++column) {
    glVertexArrayAttribFormat(array, location::world_from_object + column, 4, GL_FLOAT, GL_FALSE,
                              column * GLuint{sizeof(glm::vec4)});
    attach(location::world_from_object + column, instance_binding);
  }
  glVertexArrayAttribIFormat(array, location::first_label, 1, GL_UNSIGNED_INT,
                             offsetof(InstanceRecord, first_label));
  attach(location::first_label, instance_binding);
}

void Renderer::begin(const Target& target, const ViewOptions& camera, const Look& look) {
  if (camera.clip_planes.size() > max_clip_planes) throw std::runtime_error("too many clip planes");
  const bool shaded = look.coloring == Coloring::shaded;
  if (!shaded && !corners_) corners_ = upload_corners();
  geometry_ = shaded ? &shared_ : &*corners_;
  both_sides_ = look.both_sides;
  use_program(camera, look);

  target.bind();
  set_depth_convention(camera);
  glCullFace(camera.cull_face == Face::back ? GL_BACK : GL_FRONT);
  glDisable(GL_DITHER);
  if (look.coloring == Coloring::labels) {
    glClearColor(0, 0, 0, 0);
  } else {
    glClearColor(0.09F, 0.1F, 0.13F, 1);
  }
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

void Renderer::use_program(const ViewOptions& camera, const Look& look) {
  const auto plane_count = static_cast<int>(camera.clip_planes.size());
  const ProgramOptions options{look.coloring, plane_count, look.vertex_work};
  if (!programs_.contains(options)) programs_.emplace(options, make_mesh_program(options));
  program_ = programs_.at(options).id();

  const auto set_matrix = [this](GLint where, const glm::mat4& matrix) {
    glProgramUniformMatrix4fv(program_, where, 1, GL_FALSE, glm::value_ptr(matrix));
  };
  const glm::dmat4 from_origin = glm::translate(glm::dmat4(1), origin_);
  const glm::dmat4 clip_from_world = glm::make_mat4(camera.clip_from_world.elements.data());
  set_matrix(location::clip_from_world, glm::mat4(clip_from_world * from_origin));
  if (look.vertex_work > 0) set_matrix(location::work_matrix, glm::mat4(1));
  for (int i = 0; i < int{max_clip_planes}; ++i) {
    set_enabled(GL_CLIP_DISTANCE0 + i, i < plane_count);
    if (i >= plane_count) continue;
    const glm::vec4 plane(glm::make_vec4(camera.clip_planes[i].data()) * from_origin);
    glProgramUniform4fv(program_, location::clip_planes + i, 1, glm::value_ptr(plane));
  }
}

void Renderer::prepare_draw(std::uint32_t first_instance, bool mirrored, bool double_sided) {
  glUseProgram(program_);
  glBindVertexArray(geometry_->array.id());
  const auto offset = static_cast<GLintptr>(first_instance * sizeof(InstanceRecord));
  glBindVertexBuffer(instance_binding, instances_.id(), offset, sizeof(InstanceRecord));
  glFrontFace(mirrored ? GL_CW : GL_CCW);
  set_enabled(GL_CULL_FACE, !double_sided && !both_sides_);
}

void Renderer::draw(const SceneResult& visible) {
  for (const VisibleInstance& item : visible.instances) {
    counts_.clear();
    starts_.clear();
    for (const Range& range : visible.ranges.subspan(item.first_range, item.range_count)) {
      const std::size_t first = offsets_[item.instance].first_index + 3 * range.first_triangle;
      counts_.push_back(static_cast<GLsizei>(3 * range.triangle_count));
      starts_.push_back(as_pointer(first * sizeof(GLuint)));
    }
    prepare_draw(item.instance, item.mirrored, mesh_of(item.instance).double_sided);
    glMultiDrawElements(GL_TRIANGLES, counts_.data(), GL_UNSIGNED_INT, starts_.data(),
                        static_cast<GLsizei>(counts_.size()));
  }
}

void Renderer::draw_indirect(const SceneResult& visible) {
  command_list_.resize(visible.ranges.size());
  for (const bool double_sided : {false, true}) {
    group_.clear();
    for (const VisibleInstance& item : visible.instances) {
      if (mesh_of(item.instance).double_sided == double_sided) group_.push_back(item);
    }
    const auto [unmirrored, mirrored] =
        write_draw_commands({group_, visible.ranges}, offsets_, command_list_);
    const auto bytes = static_cast<GLsizeiptr>((unmirrored + mirrored) * sizeof(DrawCommand));
    glNamedBufferData(commands_.id(), bytes, command_list_.data(), GL_STREAM_DRAW);
    draw({commands_.id(), 0, unmirrored, false, double_sided});
    draw({commands_.id(), unmirrored * sizeof(DrawCommand), mirrored, true, double_sided});
  }
}

void Renderer::draw(const IndirectBatch& batch) {
  if (batch.count == 0) return;
  prepare_draw(0, batch.mirrored, batch.double_sided);
  glBindBuffer(GL_DRAW_INDIRECT_BUFFER, batch.buffer);
  glMultiDrawElementsIndirect(GL_TRIANGLES, GL_UNSIGNED_INT, as_pointer(batch.offset),
                              static_cast<GLsizei>(batch.count), sizeof(DrawCommand));
}

std::uint64_t Renderer::draw_compacted(const Scene& scene, const SceneResult& visible,
                                       std::uint64_t previous) {
  // This renderer has renumbered the vertices, so it gives its own indices to copy from.
  sources_.resize(offsets_.size());
  for (const VisibleInstance& item : visible.instances) {
    sources_[item.instance].indices32 =
        std::span(geometry_->index_list)
            .subspan(offsets_[item.instance].first_index, max_indices(mesh_of(item.instance)));
  }
  command_list_.resize(visible.instances.size());
  const auto compact = [&] {
    return compact_indices(scene, visible, compacted_list_, command_list_,
                           {.previous = previous, .geometry = sources_});
  };
  CompactResult frame = compact();
  if (frame.status == IndexStatus::buffer_too_small) {
    compacted_list_.resize(frame.count + frame.count / 4);
    frame = compact();
  }
  if (frame.status != IndexStatus::ok) throw std::runtime_error("too many triangles to compact");
  if (frame.changed) {
    glNamedBufferData(compacted_.id(), static_cast<GLsizeiptr>(frame.count * sizeof(GLuint)),
                      compacted_list_.data(), GL_STREAM_DRAW);
  }

  glVertexArrayElementBuffer(geometry_->array.id(), compacted_.id());
  for (std::size_t i = 0; i < visible.instances.size(); ++i) {
    const VisibleInstance& item = visible.instances[i];
    prepare_draw(item.instance, item.mirrored, mesh_of(item.instance).double_sided);
    glDrawElements(GL_TRIANGLES, static_cast<GLsizei>(command_list_[i].index_count),
                   GL_UNSIGNED_INT, as_pointer(command_list_[i].first_index * sizeof(GLuint)));
  }
  glVertexArrayElementBuffer(geometry_->array.id(), geometry_->indices.id());
  return frame.fingerprint;
}

std::optional<TriangleId> Renderer::triangle_of(std::uint32_t label) const {
  if (label == 0) return std::nullopt;
  const std::uint32_t instance = (label - 1) / triangle_count_;
  const std::uint32_t first_triangle = offsets_.at(instance).first_index / 3;
  return TriangleId{instance, (label - 1) % triangle_count_ - first_triangle};
}

}  // namespace backcull::example
