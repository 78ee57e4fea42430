// The checks and stages that follow every reader.
#include <algorithm>
#include <cmath>

#include "limits.hpp"
#include "maths/affine.hpp"
#include "mesh/source_model.hpp"
#include "text/text.hpp"

namespace backcull::importing {
namespace {

std::string in_mesh(const ModelMesh& mesh) {
  return mesh.name.empty() ? "" : concat(" in mesh ", excerpt(mesh.name));
}

void check_transform(const ModelInstance& instance) {
  const Matrix4& matrix = instance.world_from_object;
  if (!all_finite(matrix.elements)) {
    fail("the transform of node ", excerpt(instance.name), " is not finite (NaN or infinity)");
  }
  for (std::size_t column = 0; column < 4; ++column) {
    // Exporters that invert matrices in float leave noise in this row.
    if (std::abs(matrix(3, column) - Matrix4{}(3, column)) > 1e-5) {
      fail("the transform of node ", excerpt(instance.name), " is not affine");
    }
  }
}

void drop_empty_meshes(SourceModel& source) {
  std::erase_if(source.instances, [&](const ModelInstance& instance) {
    return source.meshes[instance.mesh].indices.empty();
  });
  std::vector<std::uint32_t> new_index;
  std::uint32_t kept = 0;
  for (const SourceMesh& mesh : source.meshes)
    new_index.push_back(mesh.indices.empty() ? 0 : kept++);
  for (ModelInstance& instance : source.instances) instance.mesh = new_index[instance.mesh];
  std::erase_if(source.meshes, [](const SourceMesh& mesh) { return mesh.indices.empty(); });
}

// Exporters write NaN for the normals of zero-area faces, which is no reason to refuse a model.
std::size_t zero_non_finite(std::vector<float>& values) {
  std::size_t count = 0;
  for (float& value : values) {
    if (is_finite(value)) continue;
    value = 0;
    ++count;
  }
  return count;
}

void mend_attributes(Model& model, ImportContext& context) {
  std::size_t count = 0;
  for (ModelMesh& mesh : model.meshes) {
    for (ModelAttribute& attribute : mesh.attributes) count += zero_non_finite(attribute.values);
    count += zero_non_finite(mesh.skin.weights);
  }
  if (count > 0)
    context.warn(concat("set ", counted(count, "non-finite attribute value"), " to 0"));
}

void mend_names(Model& model, ImportContext& context) {
  for (ModelMesh& mesh : model.meshes) {
    context.mend_encoding(mesh.name);
    context.mend_encoding(mesh.material);
    for (ModelJoint& joint : mesh.skin.joints) context.mend_encoding(joint.name);
  }
  for (ModelInstance& instance : model.instances) context.mend_encoding(instance.name);
}

bool has_alpha(const ModelAttribute& attribute) {
  if (attribute.semantic != Semantic::color || attribute.components != 4) return false;
  for (std::size_t i = 3; i < attribute.values.size(); i += 4) {
    if (attribute.values[i] < 1) return true;
  }
  return false;
}

void mark_movable(Model& model, ImportContext& context) {
  for (ModelInstance& instance : model.instances) {
    const ModelMesh& mesh = model.meshes[instance.mesh];
    instance.motion = std::max({instance.motion, context.motion_of(instance.name),
                                context.motion_of(mesh.name), context.motion_of(mesh.material)});
  }
}

}  // namespace

// Only vertices in use matter: range scanners mark their missing samples with NaN.
void check_corners(const SourceMesh& mesh) {
  const std::size_t vertex_count = mesh.coordinates.size() / 3;
  limits::vertices.check(vertex_count);
  for (const std::uint32_t index : mesh.indices) {
    if (index >= vertex_count) {
      fail("vertex index ", index, in_mesh(mesh), " is out of range: the vertex count is ",
           vertex_count);
    }
    if (!all_finite(mesh.point(index))) {
      fail("a vertex", in_mesh(mesh), " is not finite (NaN or infinity)");
    }
  }
}

Model finish_model(SourceModel source, ImportContext& context) {
  std::size_t tangled = 0;
  for (SourceMesh& mesh : source.meshes) {
    check_corners(mesh);
    tangled += triangulate(mesh, context);
    limits::faces.check(mesh.indices.size() / 3);
  }
  if (tangled > 0) {
    context.warn(concat("split ", counted(tangled, "self-intersecting polygon"),
                        ": some of the triangles may overlap or face the other way"));
  }
  drop_empty_meshes(source);
  if (source.meshes.empty()) {
    fail("the model has no triangles", context.skipped().empty() ? "" : ", only ",
         context.skipped());
  }
  round_positions(source, context);
  for (ModelInstance& instance : source.instances) {
    check_transform(instance);
    for (std::size_t k = 0; k < 4; ++k) instance.world_from_object(3, k) = Matrix4{}(3, k);
  }

  Model model{{}, std::move(source.instances)};
  for (SourceMesh& mesh : source.meshes) {
    mesh.coordinates = std::vector<double>();
    join_vertices(mesh);
    mesh.see_through |= source.alpha_is_opacity && std::ranges::any_of(mesh.attributes, has_alpha);
    model.meshes.push_back(std::move(mesh));
  }
  mend_attributes(model, context);
  mend_names(model, context);
  mark_movable(model, context);
  return model;
}

}  // namespace backcull::importing
