// IFC: choosing each product's representation, cutting its openings and placing its items.
#include <numeric>

#include "ifc/ifc_glazing.hpp"
#include "ifc/ifc_project.hpp"
#include "maths/affine.hpp"
#include "packed/zip.hpp"
#include "readers.hpp"
#include "text/text.hpp"

namespace backcull::importing {
namespace ifc {
namespace {

// Representations that stand for something other than the product's own surface.
constexpr std::string_view schematic =
    "axis footprint box annotation profile cog clearance lighting plan survey";
constexpr std::string_view curves =
    "ifcpolyline ifcindexedpolycurve ifccompositecurve ifctrimmedcurve ifccircle ifcellipse "
    "ifcgeometriccurveset";

struct Item {
  Value value;
  glm::dmat4 file_from_item;
  std::string_view style;
  bool mapped;
  bool see_through;
};

struct Opening {
  Surface surface;
  Box box = box_of(surface);
};

// Those that may show the product, with the best first.
std::vector<Value> representations_of(const Value& product) {
  std::vector<Value> all = product[6][2].list();
  std::erase_if(all, [](const Value& each) { return is_one_of(each[1].string(), schematic); });
  std::stable_partition(all.begin(), all.end(),
                        [](const Value& each) { return is_keyword(each[1].string(), "body"); });
  return all;
}

class Builder {
 public:
  explicit Builder(Reading& reading)
      : reading_(reading), project_(read_project(reading)), glazing_(reading.file) {}

  SourceModel build() {
    for (const Value& product : project_.products) {
      or_leave_out("", [&] { add_product(product); });
    }
    reading_.left_out.report(model_, reading_.context);
    return std::move(model_);
  }

 private:
  template <class Action>
  void or_leave_out(std::string_view where, Action action) {
    try {
      action();
    } catch (const Unread& part) {
      ++reading_.left_out.counts[concat(part.kind, where)];
    }
  }

  // Adds the items of a representation, with those that it maps in their place.
  void gather(const Value& representation, const Item& parent, std::vector<Item>& items) {
    for (const Value& value : representation[3].list()) {
      reading_.make(10);
      const auto style = project_.styles.find(value.entity());
      const bool styled = style != project_.styles.end();
      Item item{value, parent.file_from_item, styled ? style->second : parent.style, parent.mapped,
                glazing_.has_item(value) || (!styled && parent.see_through)};
      if (value.type() == "IFCMAPPEDITEM") {
        item.file_from_item *= matrix_of(value[1]) * matrix_of(value[0][0]);
        item.mapped = true;
        gather(value[0][1], item, items);
      } else if (is_one_of(value.type(), curves)) {
        ++reading_.context.skipped_lines;
      } else {
        items.push_back(item);
      }
    }
  }

  std::vector<Item> items_of(const Value& product, const Value& representation) {
    std::vector<Item> items;
    gather(representation,
           {product, matrix_of(product[5]), "<IFCDefault>", false, glazing_.has_product(product)},
           items);
    return items;
  }

  void add_opening(const Value& opening, std::vector<Opening>& openings) {
    if (!opening[6]) return;
    const std::vector<Value> shapes = representations_of(opening);
    // A reference shape tells of a hole that the product's own shape already has.
    if (shapes.empty() || is_keyword(shapes[0][1].string(), "reference")) return;
    for (const Item& item : items_of(opening, shapes[0])) {
      openings.push_back({transformed(surface_of(item.value, reading_), item.file_from_item)});
    }
  }

  // Those of a wall also cut the layers that it is made of.
  std::vector<Opening> openings_in(const Value& product) {
    std::vector<Opening> openings;
    const StepEntity* owner = product.entity();
    for (std::size_t depth = 1; owner; ++depth) {
      limits::node_depth.check(depth);
      for (auto [each, end] = project_.openings.equal_range(owner); each != end; ++each) {
        const Value& opening = each->second;
        or_leave_out(" in an opening", [&] { add_opening(opening, openings); });
      }
      const auto whole = project_.wholes.find(owner);
      owner = whole == project_.wholes.end() ? nullptr : whole->second.entity();
    }
    return openings;
  }

  void add_product(const Value& product) {
    const std::vector<Value> shapes = representations_of(product);
    if (shapes.empty())
      throw Unread{concat(one_line(product.type().substr(0, 60)), " without a body")};
    const std::vector<Opening> openings = openings_in(product);
    const std::string name = name_of(product);
    const Motion motion = reading_.context.motion_of(name);
    const std::size_t before = model_.instances.size();
    for (const Value& shape : shapes) {
      if (model_.instances.size() > before) {
        if (is_keyword(shape[1].string(), "body")) throw Unread{"a product's second Body"};
        return;
      }
      for (const Item& item : items_of(product, shape)) {
        or_leave_out("", [&] {
          const std::uint32_t mesh = mesh_of(item, openings);
          if (item.see_through) allow_for(Clarity::blended, model_.meshes[mesh]);
          reading_.make(name.size() / 8);
          limits::instances.check(model_.instances.size() + 1);
          model_.instances.push_back({item.mapped ? "IfcMappedItem" : name, mesh,
                                      from_glm(project_.world_from_file * item.file_from_item),
                                      motion});
        });
      }
    }
  }

  // An item that no opening comes near shares its mesh with its other uses.
  std::uint32_t mesh_of(const Item& item, const std::vector<Opening>& openings) {
    const std::pair key(item.value.entity(), item.style);
    const auto known = shared_.find(key);
    if (known != shared_.end() && openings.empty()) return known->second;

    Surface surface = surface_of(item.value, reading_);
    const Box box = transform_box(from_glm(item.file_from_item), box_of(surface));
    const glm::dmat4 item_from_file = glm::inverse(item.file_from_item);
    bool cut = false;
    reading_.file.spend(openings.size());
    for (const Opening& opening : openings) {
      if (surface.empty() || !overlap(box, opening.box, -reading_.tolerance)) continue;
      or_leave_out(" as an opening", [&] {
        combine(Operation::subtract, surface, transformed(opening.surface, item_from_file),
                reading_);
        cut = true;
      });
    }
    if (known != shared_.end() && !cut) return known->second;

    const auto index = static_cast<std::uint32_t>(model_.meshes.size());
    if (!cut) shared_.emplace(key, index);
    SourceMesh& mesh = model_.meshes.emplace_back();
    mesh.material = item.style;
    // IFC gives a sheet no front, and exporters wind the faces of surface models either way.
    mesh.double_sided = !is_closed(surface);
    reading_.make(item.style.size() / 8);
    for (const Polygon& face : surface) {
      for (const glm::dvec3& p : face)
        mesh.coordinates.insert(mesh.coordinates.end(), {p.x, p.y, p.z});
      mesh.face_sizes.push_back(static_cast<std::uint32_t>(face.size()));
    }
    mesh.indices.resize(mesh.coordinates.size() / 3);
    std::iota(mesh.indices.begin(), mesh.indices.end(), 0);
    return index;
  }

  Reading& reading_;
  Project project_;
  Glazing glazing_;
  SourceModel model_;
  std::map<std::pair<const StepEntity*, std::string_view>, std::uint32_t> shared_;
};

}  // namespace
}  // namespace ifc

SourceModel read_ifc(std::string bytes, ImportContext& context) {
  if (bytes.starts_with("PK")) bytes = ZipArchive(bytes).read_first(".ifc");
  ifc::StepFile file(std::move(bytes));
  ifc::Reading reading{file, context};
  try {
    return ifc::Builder(reading).build();
  } catch (const ifc::Unread& part) {
    fail("the project's origin is given by ", part.kind, ", which is not read");
  }
}

}  // namespace backcull::importing
