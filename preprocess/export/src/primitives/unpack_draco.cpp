#include "primitives/unpack_draco.hpp"

#include <algorithm>
#include <cmath>

#include "document/accessors.hpp"
#include "primitives/accessor_use.hpp"

namespace backcull::exporting {
namespace {

/// Quantising leaves values a little off what glTF demands, which no validator could see while they
/// were compressed.
void mend(std::string_view name, std::span<double> element) {
  if (name.starts_with("COLOR_")) {
    for (double& value : element) value = std::clamp(value, 0.0, 1.0);
  }
  if ((name != "NORMAL" && name != "TANGENT") || element.size() < 3) return;
  constexpr double tolerance = 0.005;
  const double length = std::hypot(element[0], element[1], element[2]);
  if (length == 0) element[2] = 1;
  if (length > 0 && std::abs(length - 1) > tolerance) {
    for (double& value : element.first(3)) value /= length;
  }
  if (element.size() == 4) element[3] = element[3] < 0 ? -1 : 1;
}

/// For each vertex, the sum of all its joints' weights.
std::vector<double> weight_sums(const importing::DracoPrimitive& decoded) {
  std::vector<double> sums;
  for (const auto& [name, values] : decoded.attributes) {
    if (!name.starts_with("WEIGHTS_")) continue;
    sums.resize(values.count);
    for (std::size_t i = 0; i < values.count * values.components; ++i) {
      sums[i / values.components] += values.at(i / values.components, i % values.components);
    }
  }
  return sums;
}

/// Without the scaling of a normalised type, as the accessor will hold them.
std::vector<double> values_of(const importing::DracoPrimitive& decoded, const std::string& name) {
  Accessor array = decoded.attributes.at(name);
  array.normalized = false;
  const bool is_float = !is_integer(array.type);
  const std::vector<double> sums =
      is_float && name.starts_with("WEIGHTS_") ? weight_sums(decoded) : std::vector<double>();
  std::vector<double> values(array.count * array.components);
  for (std::size_t i = 0; i < array.count; ++i) {
    const std::span element(&values[i * array.components], array.components);
    const double scale = !sums.empty() && sums[i] > 0 ? sums[i] : 1;
    for (std::size_t k = 0; k < element.size(); ++k) element[k] = array.at(i, k) / scale;
    if (is_float) mend(name, element);
  }
  return values;
}

class DracoUnpacker {
 public:
  DracoUnpacker(Document& document, std::span<const GltfPrimitive> packed)
      : document_(document), file_(document.file()), uses_(find_accessor_uses(file_, packed)) {}

  void unpack(const GltfPrimitive& place) {
    const Json primitive = find_primitive(file_, place);
    const Json extension = primitive["extensions"][draco_name];
    // Primitives that were alike stay so.
    const auto [entry, is_new] = unpacked_.try_emplace(
        concat(extension.value()->dump(), primitive["attributes"].value()->dump()));
    if (is_new) entry->second = store(primitive, extension);
    nlohmann::json& target = document_.primitive(place);
    target.merge_patch(entry->second);
    target.erase("mode");
    ++result.primitives;
  }

  Unpacked result;

 private:
  /// Returns the primitive's new members.
  nlohmann::json store(const Json& primitive, const Json& extension) {
    const importing::DracoPrimitive decoded = importing::decode_draco(file_, primitive, extension);
    const std::uint64_t before = document_.added_bytes();
    nlohmann::json members;
    const Json indices = primitive["indices"];
    members["indices"] = add_indices(document_, decoded.indices,
                                     indices ? std::optional(own_accessor(indices)) : std::nullopt);
    for (auto [name, layout] : decoded.attributes) {
      const Json reference = primitive["attributes"][name];
      // An encoder may have used a type that glTF does not allow for the attribute.
      const Accessor stated = file_.layout(reference, 0, 16);
      if (!stated.normalized && (stated.type == Scalar::f32 || name.starts_with("JOINTS_"))) {
        layout.type = stated.type;
      }
      const std::size_t index = own_accessor(reference);
      store_vertices(document_, index, values_of(decoded, name), layout);
      members["attributes"][name] = index;
    }
    result.plain_bytes += document_.added_bytes() - before;
    result.packed_bytes += file_.view(extension["bufferView"]).size();
    return members;
  }

  /// The accessor itself, or a copy if something else needs it.
  std::size_t own_accessor(const Json& reference) {
    if (!std::exchange(uses_[reference.integer()].elsewhere, true)) return reference.integer();
    nlohmann::json copy = *reference.look_up(file_["accessors"]).value();
    copy.erase("bufferView");
    return document_.append("accessors", std::move(copy));
  }

  Document& document_;
  GltfFile& file_;
  std::vector<AccessorUse> uses_;
  std::map<std::string, nlohmann::json> unpacked_;
};

}  // namespace

Unpacked unpack_draco(Document& document, std::span<const GltfPrimitive> primitives) {
  std::vector<GltfPrimitive> packed;
  for (const GltfPrimitive& place : primitives) {
    const Json extension = find_primitive(document.file(), place)["extensions"][draco_name];
    if (!extension) continue;
    packed.push_back(place);
    document.release_view(extension["bufferView"].integer());
    remove_extension(document.primitive(place), draco_name);
  }
  DracoUnpacker unpacker(document, packed);
  for (const GltfPrimitive& place : packed) unpacker.unpack(place);

  bool still_used = false;
  for_each_object(document.root(),
                  [&](nlohmann::json& object, bool) { still_used |= object.contains(draco_name); });
  if (!still_used) document.undeclare(draco_name);
  return unpacker.result;
}

}  // namespace backcull::exporting
