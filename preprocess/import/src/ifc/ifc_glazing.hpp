// Which of an IFC file's surfaces can be seen through. Where it is malformed, they all can.
#pragma once

#include <set>

#include "ifc/step_file.hpp"

namespace backcull::importing::ifc {

class Glazing {
 public:
  explicit Glazing(StepFile& file);

  /// Whether a representation item has a style or colours that let light through.
  bool has_item(const Value& item) const {
    return malformed_ || see_through_.contains(item.entity());
  }
  /// Whether a product's items do so if they have no style: by its material or that of its type, or
  /// because it is a window or a pane.
  bool has_product(const Value& product) const;

 private:
  void add_styled(const Value& entity);
  void add_materials(const Value& entity);
  void add_users(const Value& entity);
  void add_occurrences(const Value& entity);
  bool holds_material(const Value& value) const;

  std::set<const StepEntity*> see_through_;  ///< Items, styled items, materials, products, types.
  bool malformed_ = false;
};

}  // namespace backcull::importing::ifc
