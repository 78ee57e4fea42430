#include "collada/collada_changes.hpp"

#include <algorithm>

#include "refusal.hpp"
#include "text/text.hpp"

namespace backcull::importing::collada {
namespace {

/// A texture or a parameter, whose value is not known here, gives none.
std::vector<double> value_of(Element property, const char* kind, std::vector<double> absent) {
  return property ? numbers_in(property.child(kind)) : std::move(absent);
}

Clarity clarity_of_shading(Element shading) {
  const std::vector<double> diffuse = numbers_in(shading.child("diffuse").child("color"));
  Clarity clarity = clarity_of_opacity(diffuse.size() > 3 ? diffuse[3] : 1);

  const Element transparent = shading.child("transparent");
  if (transparent.child("texture")) return Clarity::blended;
  const std::vector<double> colour = value_of(transparent, "color", {1, 1, 1, 1});
  const std::vector<double> factor = value_of(shading.child("transparency"), "float", {1});
  if (colour.size() < 4 || factor.empty()) return std::max(clarity, Clarity::see_through);
  const std::string_view mode = transparent.attribute("opaque").as_string("A_ONE");
  const auto channels =
      mode.starts_with("RGB") ? std::span(colour).first(3) : std::span(colour).subspan(3);
  for (const double channel : channels) {
    const double value = channel * factor[0];
    clarity = std::max(clarity, clarity_of_opacity(mode.ends_with("ZERO") ? 1 - value : value));
  }
  return clarity;
}

}  // namespace

Animations::Animations(const Document& document) {
  const auto add = [this](Element element) {
    const std::string_view target = element.attribute("target").value();
    if (is_keyword(element.name(), "channel") && !target.empty()) {
      targets_.insert(target.substr(0, target.find('/')));
    }
    return false;
  };
  for (const Element library : document.root().children("library_animations")) {
    library.find_node(add);
  }
}

bool Animations::change(Element element) const {
  const auto by = [&](const char* key) {
    return targets_.contains(element.attribute(key).value());
  };
  return by("id") || by("name") || by("sid");
}

bool is_hidden(Element node) {
  const auto hides = [](Element flag) {
    return is_keyword(flag.name(), "visibility") && is_one_of(word_in(flag), "0 0.0 false");
  };
  for (const Element extra : node.children("extra")) {
    if (extra.find_node(hides)) return true;
  }
  return false;
}

Clarity clarity_of(Element effect) {
  Clarity clarity = Clarity::opaque;
  effect.find_node([&](Element element) {
    if (is_one_of(element.name(), "constant lambert phong blinn")) {
      clarity = std::max(clarity, or_if_malformed(Clarity::see_through,
                                                  [&] { return clarity_of_shading(element); }));
    } else if (is_one_of(element.attribute("value").value(), "1 true")) {
      if (is_keyword(element.name(), "alpha_test_enable"))
        clarity = std::max(clarity, Clarity::see_through);
      if (is_keyword(element.name(), "blend_enable")) clarity = Clarity::blended;
    }
    return clarity == Clarity::blended;
  });
  return clarity;
}

}  // namespace backcull::importing::collada
