#include "ifc/ifc_glazing.hpp"

#include <algorithm>

#include "refusal.hpp"
#include "text/text.hpp"

namespace backcull::importing::ifc {
namespace {

bool lets_light_through(const Value& style) {
  const auto any_in = [](const Value& list) {
    return std::ranges::any_of(list.list(), lets_light_through);
  };
  const std::string_view type = style.type();
  if (type == "IFCPRESENTATIONSTYLEASSIGNMENT") return any_in(style[0]);
  if (type == "IFCSURFACESTYLE") return any_in(style[2]);
  if (is_one_of(type, "ifcsurfacestyleshading ifcsurfacestylerendering")) {
    return style[1].number(0) > 0;
  }
  return is_one_of(type, "ifcsurfacestylerefraction ifcsurfacestylewithtextures");
}

}  // namespace

Glazing::Glazing(StepFile& file) {
  // Each step builds on what those before it found.
  const auto for_each = [&](std::string_view types, void (Glazing::*add)(const Value&)) {
    for (const StepEntity& entity : file.entities()) {
      if (!is_one_of(entity.type, types)) continue;
      malformed_ |= or_if_malformed(true, [&] {
        (this->*add)(file.value_of(entity));
        return false;
      });
    }
  };
  for_each("ifcstyleditem ifcindexedcolourmap", &Glazing::add_styled);
  if (see_through_.empty()) return;
  for_each("ifcmaterialdefinitionrepresentation", &Glazing::add_materials);
  for_each("ifcrelassociatesmaterial", &Glazing::add_users);
  for_each("ifcreldefinesbytype", &Glazing::add_occurrences);
}

bool Glazing::has_product(const Value& product) const {
  return has_item(product) || product.type().starts_with("IFCWINDOW") ||
         product.type().starts_with("IFCPLATE") || product.type() == "IFCCURTAINWALL";
}

void Glazing::add_styled(const Value& entity) {
  if (entity.type() == "IFCSTYLEDITEM" ? std::ranges::any_of(entity[1].list(), lets_light_through)
                                       : entity[1].number(1) < 1) {
    see_through_.insert(entity[0] ? entity[0].entity() : entity.entity());
  }
}

void Glazing::add_materials(const Value& entity) {
  for (const Value& representation : entity[2].list()) {
    for (const Value& item : representation[3].list()) {
      if (has_item(item)) see_through_.insert(entity[3].entity());
    }
  }
}

void Glazing::add_users(const Value& entity) {
  if (!holds_material(entity[5])) return;
  for (const Value& user : entity[4].list()) see_through_.insert(user.entity());
}

void Glazing::add_occurrences(const Value& entity) {
  if (!has_item(entity[5])) return;
  for (const Value& product : entity[4].list()) see_through_.insert(product.entity());
}

// Layers, profiles and constituents all lead to their materials within their first attributes.
bool Glazing::holds_material(const Value& value) const {
  const auto holds = [this](const Value& part) { return holds_material(part); };
  if (value.is_list()) return std::ranges::any_of(value.list(), holds);
  if (!value.type().starts_with("IFCMATERIAL")) return false;
  return has_item(value) || holds(value[0]) || holds(value[2]);
}

}  // namespace backcull::importing::ifc
