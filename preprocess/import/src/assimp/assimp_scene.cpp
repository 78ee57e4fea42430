// Assimp's own validation also refuses files for faults in textures and animations, so what
// baking relies on is checked here instead.
#include "assimp/assimp_scene.hpp"

#include <assimp/scene.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "limits.hpp"
#include "maths/glm_bridge.hpp"
#include "mesh/scene_parts.hpp"

namespace backcull::importing {
namespace {

glm::dmat4 to_double(const aiMatrix4x4& matrix) {
  return {matrix.a1, matrix.b1, matrix.c1, matrix.d1, matrix.a2, matrix.b2, matrix.c2, matrix.d2,
          matrix.a3, matrix.b3, matrix.c3, matrix.d3, matrix.a4, matrix.b4, matrix.c4, matrix.d4};
}

// Adds an attribute whose values for a vertex are the first components of `value_at(vertex)`.
template <class ValueAt>
void add_attribute(SourceMesh& mesh, ModelAttribute attribute, ValueAt value_at) {
  const std::size_t vertex_count = mesh.coordinates.size() / 3;
  attribute.values.reserve(vertex_count * attribute.components);
  for (std::size_t vertex = 0; vertex < vertex_count; ++vertex) {
    const auto value = value_at(vertex);
    for (unsigned k = 0; k < attribute.components; ++k) attribute.values.push_back(value[k]);
  }
  mesh.attributes.push_back(std::move(attribute));
}

void copy_attributes(const aiMesh& from, SourceMesh& mesh) {
  if (from.HasNormals()) {
    add_attribute(mesh, {Semantic::normal, 0, 3}, [&](std::size_t i) { return from.mNormals[i]; });
  }
  if (from.HasNormals() && from.HasTangentsAndBitangents()) {
    add_attribute(mesh, {Semantic::tangent, 0, 4}, [&](std::size_t i) {
      const aiVector3D tangent = from.mTangents[i];
      const bool mirrored = (from.mNormals[i] ^ tangent) * from.mBitangents[i] < 0;
      return std::array<float, 4>{tangent.x, tangent.y, tangent.z, mirrored ? -1.0F : 1.0F};
    });
  }
  for (unsigned set = 0; set < AI_MAX_NUMBER_OF_TEXTURECOORDS; ++set) {
    if (!from.HasTextureCoords(set)) continue;
    add_attribute(mesh, {Semantic::uv, set, from.mNumUVComponents[set] == 3 ? 3U : 2U},
                  [&](std::size_t i) { return from.mTextureCoords[set][i]; });
  }
  for (unsigned set = 0; set < AI_MAX_NUMBER_OF_COLOR_SETS; ++set) {
    if (!from.HasVertexColors(set)) continue;
    add_attribute(mesh, {Semantic::color, set, 4},
                  [&](std::size_t i) { return from.mColors[set][i]; });
  }
}

// Assimp holds each target as a whole mesh; ours are offsets.
void copy_morph_targets(const aiMesh& from, SourceMesh& mesh) {
  for (unsigned set = 0; set < from.mNumAnimMeshes; ++set) {
    const aiAnimMesh& target = *from.mAnimMeshes[set];
    if (target.mNumVertices != from.mNumVertices) {
      fail("a morph target has ", target.mNumVertices, " vertices and its mesh ",
           from.mNumVertices);
    }
    if (target.HasPositions()) {
      add_attribute(mesh, {Semantic::morph_position, set, 3},
                    [&](std::size_t i) { return target.mVertices[i] - from.mVertices[i]; });
    }
    if (target.HasNormals() && from.HasNormals()) {
      add_attribute(mesh, {Semantic::morph_normal, set, 3},
                    [&](std::size_t i) { return target.mNormals[i] - from.mNormals[i]; });
    }
    // A pose has a weight for each target, even for one that leaves no attribute.
    if (!target.HasPositions()) mesh.morph_weights.resize(from.mNumAnimMeshes);
  }
}

void copy_skin(const aiMesh& from, SourceMesh& mesh) {
  PointSkin skin;
  skin.influences.resize(from.mNumVertices);
  for (unsigned joint = 0; joint < from.mNumBones; ++joint) {
    const aiBone& bone = *from.mBones[joint];
    skin.joints.push_back({bone.mName.C_Str(), from_glm(to_double(bone.mOffsetMatrix))});
    if (!bone.mWeights) continue;
    for (const aiVertexWeight& weight : std::span(bone.mWeights, bone.mNumWeights)) {
      if (weight.mWeight == 0) continue;
      if (weight.mVertexId >= from.mNumVertices) fail("a skin's vertex index is out of range");
      skin.influences[weight.mVertexId].push_back({joint, weight.mWeight});
    }
  }
  std::vector<std::uint32_t> points(from.mNumVertices);
  std::iota(points.begin(), points.end(), 0U);
  skin.apply(points, mesh);
}

SourceMesh convert_mesh(const aiMesh& from) {
  SourceMesh mesh;
  mesh.name = from.mName.C_Str();
  if (!from.HasPositions() || !from.HasFaces()) return mesh;
  for (const aiVector3D& position : std::span(from.mVertices, from.mNumVertices)) {
    mesh.coordinates.insert(mesh.coordinates.end(), {position.x, position.y, position.z});
  }
  for (const aiFace& face : std::span(from.mFaces, from.mNumFaces)) {
    if (!face.mIndices) continue;
    mesh.indices.insert(mesh.indices.end(), face.mIndices, face.mIndices + face.mNumIndices);
    mesh.face_sizes.push_back(face.mNumIndices);
  }
  copy_attributes(from, mesh);
  copy_morph_targets(from, mesh);
  if (from.HasBones()) copy_skin(from, mesh);
  mesh.deforming |= from.mNumAnimMeshes > 0;
  return mesh;
}

Clarity clarity_of(const aiMaterial& material) {
  const auto value = [&](const char* key, unsigned type, unsigned index, auto otherwise) {
    material.Get(key, type, index, otherwise);
    return otherwise;
  };
  if (material.GetTextureCount(aiTextureType_OPACITY) > 0) return Clarity::blended;
  const bool clear = value(AI_MATKEY_TRANSPARENCYFACTOR, 0.0F) > 0 ||
                     value(AI_MATKEY_TRANSMISSION_FACTOR, 0.0F) > 0 ||
                     value(AI_MATKEY_BLEND_FUNC, 0) == aiBlendMode_Additive ||
                     (value(AI_MATKEY_TEXFLAGS_DIFFUSE(0), 0) & aiTextureFlags_UseAlpha) != 0;
  return std::max(clarity_of_opacity(value(AI_MATKEY_OPACITY, 1.0F)),
                  clear ? Clarity::see_through : Clarity::opaque);
}

std::set<std::string> animated_nodes(const aiScene& scene) {
  std::set<std::string> names;
  for (const aiAnimation* animation : std::span(scene.mAnimations, scene.mNumAnimations)) {
    if (!animation || !animation->mChannels) continue;
    for (const aiNodeAnim* channel : std::span(animation->mChannels, animation->mNumChannels)) {
      if (channel) names.insert(channel->mNodeName.C_Str());
    }
  }
  return names;
}

class SceneConverter {
 public:
  SceneConverter(const aiScene& scene, ImportContext& context)
      : scene_(scene), context_(context), animated_(animated_nodes(scene)) {}

  SourceModel convert() {
    model_.rounded = true;
    if (scene_.mRootNode) visit(*scene_.mRootNode, glm::dmat4(1), 1, Motion::still);
    return std::move(model_);
  }

 private:
  void visit(const aiNode& node, const glm::dmat4& world_from_parent, std::size_t depth,
             Motion motion) {
    limits::node_depth.check(depth);
    const std::string name = node.mName.C_Str();
    motion = std::max(motion, context_.motion_of(name, animated_.contains(name)));
    const glm::dmat4 world_from_node = world_from_parent * to_double(node.mTransformation);
    limits::instances.check(model_.instances.size() + node.mNumMeshes);
    for (const unsigned mesh : std::span(node.mMeshes, node.mNumMeshes)) {
      model_.instances.push_back({name, mesh_for(mesh), from_glm(world_from_node), motion});
    }
    for (const aiNode* child : std::span(node.mChildren, node.mNumChildren)) {
      if (child) visit(*child, world_from_node, depth + 1, motion);
    }
  }

  std::uint32_t mesh_for(unsigned index) {
    if (index >= scene_.mNumMeshes || !scene_.mMeshes[index]) {
      fail("a node's mesh index is out of range");
    }
    const auto [entry, is_new] =
        converted_.emplace(index, static_cast<std::uint32_t>(model_.meshes.size()));
    if (is_new) {
      model_.meshes.push_back(convert_mesh(*scene_.mMeshes[index]));
      apply_material(scene_.mMeshes[index]->mMaterialIndex, model_.meshes.back());
    }
    return entry->second;
  }

  void apply_material(unsigned index, SourceMesh& mesh) const {
    if (index >= scene_.mNumMaterials || !scene_.mMaterials[index]) return;
    const aiMaterial& material = *scene_.mMaterials[index];
    mesh.material = material.GetName().C_Str();
    if (mesh.material == AI_DEFAULT_MATERIAL_NAME) mesh.material.clear();
    // Only Assimp's PLY and OFF readers set this key without the file asking, and neither is used.
    int two_sided = 0;
    material.Get(AI_MATKEY_TWOSIDED, two_sided);
    mesh.double_sided = two_sided != 0;
    allow_for(clarity_of(material), mesh);
  }

  const aiScene& scene_;
  ImportContext& context_;
  std::set<std::string> animated_;
  SourceModel model_;
  std::map<unsigned, std::uint32_t> converted_;
};

}  // namespace

SourceModel convert_scene(const aiScene& scene, ImportContext& context) {
  return SceneConverter(scene, context).convert();
}

}  // namespace backcull::importing
