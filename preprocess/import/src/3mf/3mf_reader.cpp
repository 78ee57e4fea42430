// 3MF: the package, its extensions, and the build with its components, which may be in other parts.
#include <set>
#include <utility>

#include "3mf/3mf_part.hpp"
#include "limits.hpp"
#include "maths/glm_bridge.hpp"
#include "readers.hpp"
#include "text/text.hpp"

namespace backcull::importing {
namespace three_mf {
namespace {

// The parser has already turned all white space in attributes into spaces.
std::vector<std::string_view> words_of(std::string_view text) {
  std::vector<std::string_view> words;
  while (!text.empty()) {
    const std::size_t length = std::min(text.find(' '), text.size());
    if (length > 0) words.push_back(text.substr(0, length));
    text.remove_prefix(std::min(length + 1, text.size()));
  }
  return words;
}

// An extension's namespace has its subject as one step of the path.
bool is_understood(std::string_view uri) {
  const auto has = [uri](const char* words) { return uri.find(words) != std::string_view::npos; };
  return has("3dmanufacturing/core/") || has("3dmanufacturing/material/") ||
         has("3dmanufacturing/production/2") || has("3dmanufacturing/trianglesets/");
}

void check_required_extensions(pugi::xml_node model) {
  for (const std::string_view prefix : words_of(model.attribute("requiredextensions").value())) {
    std::string_view uri = model.attribute(concat("xmlns:", prefix).c_str()).value();
    if (is_understood(uri)) continue;
    constexpr std::string_view family = "3dmanufacturing/";
    if (const std::size_t at = uri.find(family); at != std::string_view::npos)
      uri.remove_prefix(at + family.size());
    fail("it requires the 3MF extension ", excerpt(uri.empty() ? prefix : uri),
         ", which is not supported: export it as plain meshes");
  }
}

std::string name_of_root_part(ZipArchive& archive) {
  std::string name = "3D/3dmodel.model";
  if (!archive.has("_rels/.rels")) return name;
  const Part relationships(archive, "_rels/.rels");
  bool found = false;
  for (const pugi::xml_node relationship : relationships.root()) {
    const std::string_view type = relationship.attribute("Type").value();
    if (type.ends_with("/keystore")) fail("it is encrypted, as 3MF secure content");
    if (type.ends_with("/3dmodel") && !std::exchange(found, true))
      name = relationship.attribute("Target").value();
  }
  return name;
}

// Slicers store modifiers, negative parts and support blockers as ordinary meshes, and tell them
// apart only in their own settings.
bool has_slicer_helpers(ZipArchive& archive) {
  const auto is_helper = [](pugi::xml_node node) {
    if (std::string_view(node.attribute("key").value()) == "volume_type") {
      return !is_keyword(node.attribute("value").value(), "modelpart");
    }
    return !is_keyword(node.attribute("subtype").as_string("normal_part"), "normal_part");
  };
  for (const char* name : {"Metadata/model_settings.config", "Metadata/Slic3r_PE_model.config"}) {
    if (!archive.has(name)) continue;
    // Some slicers do not escape names here, and what was parsed up to the fault still serves.
    pugi::xml_document settings;
    const std::string text = archive.read(name);
    settings.load_buffer(text.data(), text.size());
    if (settings.find_node(is_helper)) return true;
  }
  return false;
}

class BuildReader {
 public:
  BuildReader(ZipArchive& archive, ImportContext& context) : archive_(archive), context_(context) {}

  SourceModel read() {
    const Part& root = part_named(name_of_root_part(archive_));
    unit_ = unit_of(root);
    Object build;
    add_children(root, child_of(root.root(), "build"), "item", build, 0);
    place(build, glm::dmat4(1));

    std::string names;
    for (const std::string& name : left_out_) names += concat(names.empty() ? "" : ", ", name);
    if (!names.empty()) {
      if (model_.instances.empty()) fail("the model has no triangles, only ", names);
      context_.warn(concat("left out ", names, ": only triangles are baked"));
    }
    if (has_slicer_helpers(archive_)) {
      context_.warn(
          "the slicer's modifiers, negative parts or support blockers are baked as solid parts: "
          "export the model without them");
    }
    return std::move(model_);
  }

 private:
  struct Object {
    std::string name;
    std::vector<std::uint32_t> meshes;
    std::vector<std::pair<const Object*, glm::dmat4>> children;
    // Known before anything is placed, since a few shared components can multiply without end.
    std::uint64_t instances = 0;
    std::size_t height = 0;
    Motion motion = Motion::still;
    bool complete = false;
  };

  static std::string_view unit_of(const Part& part) {
    return part.root().attribute("unit").as_string("millimeter");
  }

  const Part& part_named(std::string_view name) {
    const auto [entry, is_new] = parts_.try_emplace(ZipArchive::plain_name(name), archive_, name);
    if (!is_new) return entry->second;
    const pugi::xml_node model = entry->second.root();
    if (local_name(model.name()) != "model")
      fail("its part ", excerpt(name), " is not a 3MF model");
    check_required_extensions(model);
    if (!unit_.empty() && unit_of(entry->second) != unit_) {
      context_.warn("its parts state different units, which are not converted");
    }
    return entry->second;
  }

  // The file has the rows of a matrix for row vectors, which are our columns.
  glm::dmat4 transform_of(pugi::xml_node node) {
    glm::dmat4 matrix(1);
    const std::string_view text = node.attribute("transform").value();
    const std::vector<std::string_view> words = words_of(text);
    if (words.empty()) return matrix;
    if (words.size() != 12) fail("the transform ", excerpt(text), " does not have 12 numbers");
    for (int i = 0; i < 12; ++i) matrix[i / 3][i % 3] = number_in(words[i], context_);
    return matrix;
  }

  void add_children(const Part& part, pugi::xml_node list, std::string_view kind, Object& parent,
                    std::size_t depth) {
    limits::node_depth.check(depth);
    for (const pugi::xml_node node : list) {
      if (local_name(node.name()) != kind) continue;
      const std::string_view path = attribute_of(node, "path").value();
      const Object& child =
          object_at(path.empty() ? part : part_named(path), index_of(node, "objectid"), depth + 1);
      parent.height = std::max(parent.height, child.height + 1);
      parent.instances += child.instances;
      limits::node_depth.check(parent.height);
      limits::instances.check(parent.instances);
      if (child.instances > 0) parent.children.emplace_back(&child, transform_of(node));
    }
  }

  const Object& object_at(const Part& part, std::uint32_t id, std::size_t depth) {
    const auto [entry, is_new] = objects_.try_emplace({&part, id});
    Object& object = entry->second;
    if (object.complete) return object;
    if (!is_new) fail("object ", id, " is a component of itself");
    const Part::Resource* resource = part.resource(id);
    if (!resource || local_name(resource->node.name()) != "object")
      fail("object ", id, " is used but not defined");
    const pugi::xml_node node = resource->node;
    note_other_shapes(node);

    object.name = concat("Object_", id);
    for (SourceMesh& mesh : read_meshes(part, node, context_)) {
      mesh.name = concat(id);
      // These types need not enclose a volume, so their backs can be seen.
      mesh.double_sided = is_one_of(node.attribute("type").value(), "surface support");
      object.meshes.push_back(static_cast<std::uint32_t>(model_.meshes.size()));
      model_.meshes.push_back(std::move(mesh));
    }
    object.motion = std::max(context_.motion_of(object.name),
                             context_.motion_of(node.attribute("name").value()));
    object.instances = object.meshes.size();
    add_children(part, child_of(node, "components"), "component", object, depth);
    object.complete = true;
    return object;
  }

  // Extensions that are not required may still hold part of the shape.
  void note_other_shapes(pugi::xml_node object) {
    constexpr std::string_view shapes =
        "beamlattice booleanshape displacementmesh levelset mirrormesh";
    for (const pugi::xml_node parent : {object, child_of(object, "mesh")}) {
      for (const pugi::xml_node child : parent) {
        const std::string_view name = local_name(child.name());
        if (is_one_of(name, shapes)) left_out_.insert(concat("3MF ", name, " data"));
      }
    }
    if (attribute_of(object, "slicestackid")) left_out_.insert("3MF slice data");
  }

  void place(const Object& object, const glm::dmat4& world_from_object,
             Motion motion = Motion::still) {
    motion = std::max(motion, object.motion);
    for (const std::uint32_t mesh : object.meshes) {
      model_.instances.push_back({object.name, mesh, from_glm(world_from_object), motion});
    }
    for (const auto& [child, transform] : object.children)
      place(*child, world_from_object * transform, motion);
  }

  ZipArchive& archive_;
  ImportContext& context_;
  std::string_view unit_;
  std::map<std::string, Part> parts_;
  std::map<std::pair<const Part*, std::uint32_t>, Object> objects_;
  std::set<std::string> left_out_;
  SourceModel model_;
};

}  // namespace
}  // namespace three_mf

SourceModel read_3mf(std::string_view bytes, ImportContext& context) {
  ZipArchive archive(bytes);
  return three_mf::BuildReader(archive, context).read();
}

}  // namespace backcull::importing
