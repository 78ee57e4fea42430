// X3D: walking the scene, and placing each shape that is drawn.
#include <algorithm>

#include <glm/gtc/matrix_transform.hpp>

#include "platform/file_system.hpp"
#include "readers.hpp"
#include "text/text.hpp"
#include "x3d/x3d_appearance.hpp"
#include "x3d/x3d_geometry.hpp"

namespace backcull::importing {
namespace x3d {
namespace {

constexpr std::string_view transforms =
    "transform cadpart espdutransform hanimhumanoid hanimjoint hanimsite";
constexpr std::string_view groups =
    "scene group staticgroup anchor billboard collision inline switch lod cadassembly cadlayer "
    "cadface hanimsegment pickablegroup layerset layer viewport";
// Fields that hold nodes which are not drawn, or are drawn from elsewhere.
constexpr std::string_view undrawn_fields =
    "proxy metadata joints segments sites viewpoints skincoord skinnormal";

glm::dmat4 parent_from(const Node& node) {
  const auto rotation = [&node](const std::string& field) {
    const std::vector<double> values = node.numbers(field, {0, 0, 1, 0});
    if (values.size() != 4) fail(node.written_type, "'s ", field, " must be four numbers");
    return node.rotation(values.data());
  };
  const glm::dvec3 centre = node.vector("center", glm::dvec3(0));
  const glm::dmat4 scale_axes = rotation("scaleorientation");
  const glm::dmat4 turned =
      glm::translate(glm::dmat4(1), node.vector("translation", glm::dvec3(0)) + centre) *
      rotation("rotation") * scale_axes;
  return glm::translate(
      glm::scale(turned, node.vector("scale", glm::dvec3(1))) * glm::transpose(scale_axes),
      -centre);
}

class Walker {
 public:
  Walker(Scene& scene, ImportContext& context) : scene_(scene), context_(context) {}

  SourceModel walk() {
    limits::instances.check(static_cast<std::uint64_t>(std::min(scene_.root->shapes, 1e18)));
    const std::string name = Path(context_.path()).filename().string();
    visit(*scene_.root, {glm::dmat4(1), name});
    scene_.left_out.report(model_, context_);
    for (const std::string_view choice : choices_) {
      if (model_.instances.empty()) fail("the model has no triangles to draw: ", choice);
      context_.note(std::string(choice));
    }
    return std::move(model_);
  }

 private:
  struct Place {
    glm::dmat4 world_from_node;
    std::string_view name;
    bool skin = false;
    std::size_t depth = 0;
    Motion motion = Motion::still;
    Clarity clarity = Clarity::opaque;
  };

  // USE can make a small file very large, so each kind of work counts against the file's size.
  Limit room() const { return {30'000'000 + 100 * scene_.bytes, "corners and visits to nodes"}; }

  void visit(const Node& node, Place place) {
    room().check(work_ += 1 + node.children.size());
    limits::node_depth.check(++place.depth);
    const bool animated = !node.routed.empty() || is_one_of(node.type, "espdutransform hanimjoint");
    place.motion = std::max({place.motion, context_.motion_of(node.name, animated),
                             node.type == "billboard" ? Motion::movable : Motion::still});
    if (place.skin && node.child("coordinate")) return add(node, place);
    if (node.shapes == 0) return;
    if (!node.flag("visible", true) || !node.flag("render", true)) {
      choices_.insert("left out nodes that are marked as not visible");
      return;
    }
    if (node.type == "shape") return visit_shape(node, place);
    if (is_one_of(node.type, transforms)) {
      const auto [entry, is_new] = transforms_.try_emplace(&node);
      if (is_new) entry->second = parent_from(node);
      place.world_from_node *= entry->second;
    } else if (!is_one_of(node.type, groups)) {
      ++scene_.left_out.counts[concat("shapes under ", excerpt(node.written_type))];
      return;
    }
    if (node.type != "scene") place.name = node.name;
    if (node.type == "billboard") choices_.insert("a Billboard was baked as it is before it turns");
    if (node.type == "lod") choices_.insert("took the finest level of each LOD");
    if (node.type == "switch") choices_.insert("took only the chosen child of each Switch");

    const bool only_one = is_one_of(node.type, "switch lod");
    const double chosen = node.type == "switch" ? node.number("whichchoice", -1) : 0;
    double index = 0;
    for (const auto& [field, child] : node.children) {
      if (is_one_of(field, undrawn_fields) || child->type.starts_with("metadata")) continue;
      if (only_one && index++ != chosen) continue;
      Place inner = place;
      inner.skin = place.skin || field == "skin";
      visit(*child, inner);
    }
  }

  void visit_shape(const Node& shape, Place place) {
    const auto is_look = [](const Node& node) {
      return node.type == "appearance" || node.type.ends_with("material");
    };
    for (const auto& [field, child] : shape.children) {
      if (is_look(*child)) place.clarity = std::max(place.clarity, clarity_of(*child));
    }
    for (const auto& [field, child] : shape.children) {
      if (!is_look(*child) && !child->type.starts_with("metadata") && child->type != "group") {
        add(*child, place);
      }
    }
  }

  void add(const Node& geometry, const Place& place) {
    // Instances of a prototype are separate nodes, but where they agree they share their text.
    std::vector<const void*> key;
    bool deforming = place.skin || geometry.driven;
    std::size_t text_bytes = 0;
    const auto describe = [&](const Node& node) {
      key.push_back(node.written_type.data());
      for (const auto& [field, text] : node.fields) {
        key.push_back(text.data());
        text_bytes += text.size();
      }
    };
    describe(geometry);
    for (const Node::Child& child : geometry.children) {
      if (child.node->type == "geocoordinate") {
        ++scene_.left_out.counts["GeoCoordinate"];
        return;
      }
      describe(*child.node);
      if (child.node->type.starts_with("coordinate") && child.node->driven) deforming = true;
    }
    room().check(work_ += key.size() / 8);

    const auto [entry, is_new] = meshes_.try_emplace({std::move(key), deforming});
    if (is_new) {
      if (std::optional<SourceMesh> mesh = mesh_of(geometry, room(), context_)) {
        room().check(work_ += mesh->indices.size() + text_bytes / 16);
        mesh->deforming = deforming;
        entry->second = static_cast<std::uint32_t>(model_.meshes.size());
        model_.meshes.push_back(*std::move(mesh));
      }
    }
    if (entry->second) {
      model_.instances.push_back(
          {std::string(place.name), *entry->second, from_glm(place.world_from_node), place.motion});
      allow_for(place.clarity, model_.meshes[*entry->second]);
      limits::instances.check(model_.instances.size());
    } else {
      ++scene_.left_out.counts[one_line(geometry.written_type.substr(0, 40))];
    }
  }

  Scene& scene_;
  ImportContext& context_;
  SourceModel model_;
  std::map<std::pair<std::vector<const void*>, bool>, std::optional<std::uint32_t>> meshes_;
  std::map<const Node*, glm::dmat4> transforms_;
  std::set<std::string_view> choices_;
  std::uint64_t work_ = 0;
};

}  // namespace
}  // namespace x3d

SourceModel read_x3d(std::string bytes, ImportContext& context) {
  x3d::Scene scene;
  x3d::load_scene(std::move(bytes), scene, context);
  return x3d::Walker(scene, context).walk();
}

}  // namespace backcull::importing
