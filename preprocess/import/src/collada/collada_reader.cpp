// Collada 1.4 and 1.5: the walk down its nodes, and what they bind to their meshes.
// docs/inputs.md gives the rules.
#include <set>
#include <tuple>

#include "collada/collada_changes.hpp"
#include "collada/collada_mesh.hpp"
#include "collada/collada_transforms.hpp"
#include "mesh/scene_parts.hpp"
#include "readers.hpp"
#include "text/text.hpp"

namespace backcull::importing {
namespace collada {
namespace {

// Collada itself has no such flag, so each exporter puts one in an <extra> of its choice. Wherever
// flags disagree, keeping both sides loses nothing.
bool says_double_sided(Element scope) {
  return !scope
              .find_node([](Element flag) {
                if (is_keyword(flag.name(), "cull_face_enable")) {
                  return is_one_of(flag.attribute("value").as_string("false"), "0 false");
                }
                const auto names_it = [](const char* name) {
                  return is_one_of(name, "double_sided doublesided");
                };
                if (!names_it(flag.name()) && !names_it(flag.attribute("sid").value()) &&
                    !names_it(flag.attribute("name").value())) {
                  return false;
                }
                const auto is_true = [](Element e) {
                  return is_one_of(word_in(e), "1 1.0 true yes");
                };
                return is_true(flag) || flag.find_child(is_true);
              })
              .empty();
}

bool extras_say_double_sided(Element parent) {
  for (const Element extra : parent.children("extra")) {
    if (says_double_sided(extra)) return true;
  }
  return false;
}

class SceneReader {
 public:
  SceneReader(Document& document, ImportContext& context)
      : document_(document), context_(context), animations_(document) {}

  SourceModel read() {
    const Element chosen = document_.root().child("scene").child("instance_visual_scene");
    const Element scene =
        chosen ? document_.find("visual_scene", chosen.attribute("url").value())
               : document_.root().child("library_visual_scenes").child("visual_scene");
    if (!scene) fail("it has no visual scene, or not the one that its <scene> names");
    std::map<Element, std::uint64_t> reached;
    count_placed_nodes(
        scene, [this](Element node) { return children_of(node); }, reached);
    read_materials();
    find_loose_morphs();
    model_.rounded = true;
    visit(scene, world_from_file(document_, context_), 1, Motion::still);
    return std::move(model_);
  }

 private:
  struct Material {
    std::string name;
    bool double_sided = false;
    Clarity clarity = Clarity::opaque;
  };

  void read_materials() {
    std::map<std::string, int> uses;
    for (const Element element : document_.all("material")) {
      std::string name = element.attribute("name").value();
      const int earlier = uses[name]++;
      if (name.empty()) {
        name = element.attribute("id").value();
      } else if (earlier > 0) {
        name += concat(" ", earlier);
      }
      const Element effect =
          document_.find("effect", element.child("instance_effect").attribute("url").value());
      const bool animated = animations_.change(effect) || animations_.change(element);
      materials_[element] = {
          name, says_double_sided(element) || says_double_sided(effect),
          std::max(clarity_of(effect), animated ? Clarity::see_through : Clarity::opaque)};
    }
  }

  // Blender writes a morph for its shape keys, but places or skins the plain geometry.
  void find_loose_morphs() {
    std::set<Element> used;
    for (const auto& [kind, link] :
         {std::pair{"instance_controller", "url"}, {"skin", "source"}, {"morph", "source"}}) {
      for (const Element user : document_.all(kind)) {
        used.insert(document_.find("controller", user.attribute(link).value()));
      }
    }
    for (const Element morph : document_.all("morph")) {
      if (used.contains(morph.parent())) continue;
      loose_morphs_.emplace(document_.find("geometry", morph.attribute("source").value()), morph);
    }
  }

  void warn_of_missing(std::string_view url) {
    context_.warn(concat("left out ", excerpt(url), ", which is not in this file"));
  }

  std::vector<Element> children_of(Element node) {
    std::vector<Element> children;
    for (const Element child : node.children("node")) children.push_back(child);
    for (const Element instance : node.children("instance_node")) {
      const std::string_view url = instance.attribute("url").value();
      Element target = document_.find_node(url);
      if (!target) target = document_.find("visual_scene", url);
      target ? children.push_back(target) : warn_of_missing(url);
    }
    return children;
  }

  void visit(Element node, const glm::dmat4& world_from_parent, std::size_t depth, Motion motion) {
    limits::node_depth.check(depth);
    const glm::dmat4 world_from_node = world_from_parent * parent_from_node(node);
    std::string name = node.attribute("name").as_string(depth == 1 ? "Scene" : "");
    // Programs may know nodes by these names, which Assimp makes up.
    if (name.empty()) name = concat("$ColladaAutoName$_", unnamed_nodes_++);
    const bool double_sided = extras_say_double_sided(node);
    motion = std::max({motion, context_.motion_of(name, animations_.change(node)),
                       is_hidden(node) ? Motion::movable : Motion::still});
    for (const Element instance : node.children()) {
      if (!is_one_of(instance.name(), "instance_geometry instance_controller")) continue;
      for (const Part& part : parts_of(instance)) {
        model_.instances.push_back(
            {name, mesh_for(part, instance, double_sided), from_glm(world_from_node), motion});
      }
      limits::instances.check(model_.instances.size());
    }
    for (const Element child : children_of(node)) visit(child, world_from_node, depth + 1, motion);
  }

  Element geometry_or_controller(std::string_view url, bool controller_first) const {
    const Element geometry = document_.find("geometry", url);
    const Element controller = document_.find("controller", url);
    return !geometry || (controller && controller_first) ? controller : geometry;
  }

  const std::vector<Part>& parts_of(Element instance) {
    std::string_view url = instance.attribute("url").value();
    const Element placed =
        geometry_or_controller(url, is_keyword(instance.name(), "instance_controller"));
    if (!placed) warn_of_missing(url);
    const auto [entry, is_new] = parts_.try_emplace(placed);
    std::vector<Part>& parts = entry->second;
    if (!is_new || !placed) return parts;

    // A controller deforms a geometry, or another controller.
    std::vector<Element> deformers;
    Element geometry = placed;
    while (is_keyword(geometry.name(), "controller")) {
      if (deformers.size() > 16) fail("a controller is its own source");
      deformers.push_back(geometry.child(geometry.child("skin") ? "skin" : "morph"));
      url = deformers.back().attribute("source").value();
      geometry = geometry_or_controller(url, false);
    }
    if (loose_morphs_.contains(geometry)) deformers.push_back(loose_morphs_[geometry]);
    const Element mesh = geometry.child("mesh");
    if (!mesh) {
      geometry ? context_.warn("skipped geometry that is not a <mesh>, such as a spline")
               : warn_of_missing(url);
      return parts;
    }

    parts = read_parts(document_, mesh, context_);
    bool double_sided = extras_say_double_sided(geometry) || extras_say_double_sided(mesh);
    bool skinned = false;
    for (const Element deformer : deformers) {
      double_sided |= says_double_sided(deformer.parent());
      if (is_keyword(deformer.name(), "morph")) {
        add_morph(document_, deformer, mesh.child("vertices"), parts);
      } else if (!std::exchange(skinned, true)) {
        add_skin(document_, deformer, parts);
      }
    }
    for (Part& part : parts) {
      part.mesh.name = geometry.attribute("name").value();
      if (part.mesh.name.empty()) part.mesh.name = placed.attribute("id").value();
      part.mesh.double_sided = double_sided || extras_say_double_sided(part.primitive);
    }
    return parts;
  }

  // A part is stored once for each material that it is given.
  std::uint32_t mesh_for(const Part& part, Element instance, bool node_is_double_sided) {
    const char* symbol = part.primitive.attribute("material").value();
    const Element bindings = instance.child("bind_material").child("technique_common");
    Element binding = bindings.find_child_by_attribute("instance_material", "symbol", symbol);
    // Careless exporters name the material itself, or bind theirs to another symbol.
    Element material = binding ? Element() : document_.find("material", symbol);
    if (!material) {
      if (!binding) binding = bindings.child("instance_material");
      material = document_.find("material", binding.attribute("target").value());
    }
    const bool double_sided = part.mesh.double_sided || materials_[material].double_sided ||
                              extras_say_double_sided(binding) ||
                              extras_say_double_sided(instance) || node_is_double_sided;
    const auto [entry, is_new] = meshes_.try_emplace(
        {&part, material, double_sided}, static_cast<std::uint32_t>(model_.meshes.size()));
    if (is_new) {
      SourceMesh& mesh = model_.meshes.emplace_back(part.mesh);
      mesh.material = materials_[material].name;
      mesh.double_sided = double_sided;
      allow_for(materials_[material].clarity, mesh);
    }
    return entry->second;
  }

  Document& document_;
  ImportContext& context_;
  Animations animations_;
  std::map<Element, Material> materials_;
  std::map<Element, Element> loose_morphs_;     // By geometry.
  std::map<Element, std::vector<Part>> parts_;  // By geometry or controller.
  std::map<std::tuple<const Part*, Element, bool>, std::uint32_t> meshes_;
  std::size_t unnamed_nodes_ = 0;
  SourceModel model_;
};

}  // namespace
}  // namespace collada

SourceModel read_collada(std::string bytes, ImportContext& context) {
  if (bytes.starts_with("PK\3\4")) bytes = collada::unpack_archive(bytes);
  collada::Document document(bytes);
  return collada::SceneReader(document, context).read();
}

}  // namespace backcull::importing
