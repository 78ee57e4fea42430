#include "document/accessors.hpp"

#include <algorithm>

#include "maths/whole_numbers.hpp"

namespace backcull::exporting {
namespace {

constexpr int vertex_target = 34962;
constexpr int index_target = 34963;

/// Returns what the type made of the value: 0, if it is out of range.
double store(double value, Scalar type, char* place) {
  return importing::with_type(type, [&](auto zero) {
    using Limits = std::numeric_limits<decltype(zero)>;
    const bool fits = value >= static_cast<double>(Limits::lowest()) &&
                      value <= static_cast<double>(Limits::max());
    const auto stored = fits ? static_cast<decltype(zero)>(value) : zero;
    std::memcpy(place, &stored, sizeof stored);
    return static_cast<double>(stored);
  });
}

/// Points the accessor at a new view, and lets go of its old one.
void replace_data(Document& document, std::size_t index, const Accessor& layout, std::string bytes,
                  nlohmann::json view) {
  nlohmann::json& accessor = document.root()["accessors"][index];
  const Json old_view = Json(&accessor, "an accessor")["bufferView"];
  if (old_view) document.release_view(old_view.integer());
  accessor.erase("byteOffset");
  accessor.erase("sparse");
  accessor["bufferView"] = document.add_view(std::move(bytes), std::move(view));
  accessor["componentType"] = importing::component_code(layout.type);
  if (!is_integer(layout.type)) accessor.erase("normalized");
  accessor["count"] = layout.count;
}

}  // namespace

void store_numbers(std::span<const std::uint32_t> numbers, Scalar type, std::size_t stride,
                   char* first) {
  for (std::size_t i = 0; i < numbers.size(); ++i) store(numbers[i], type, first + i * stride);
}

void update_index_bounds(nlohmann::json& accessor, std::span<const std::uint32_t> indices) {
  if (accessor.contains("min")) accessor["min"] = {std::ranges::min(indices)};
  if (accessor.contains("max")) accessor["max"] = {std::ranges::max(indices)};
}

std::size_t add_indices(Document& document, std::span<const std::uint32_t> indices,
                        std::optional<std::size_t> replaced) {
  // A type's greatest value would restart a strip.
  const Scalar type = std::ranges::max(indices) < 0xFFFF ? Scalar::u16 : Scalar::u32;
  std::string bytes(indices.size() * size_of(type), '\0');
  store_numbers(indices, type, size_of(type), bytes.data());
  const std::size_t index =
      replaced ? *replaced : document.append("accessors", {{"type", "SCALAR"}});
  replace_data(document, index, {.count = indices.size(), .type = type}, std::move(bytes),
               {{"target", index_target}});
  update_index_bounds(document.root()["accessors"][index], indices);
  return index;
}

void store_vertices(Document& document, std::size_t accessor, std::span<const double> values,
                    const Accessor& layout) {
  const std::size_t stride = round_up(layout.element_size(), 4);
  std::string bytes(layout.count * stride, '\0');
  std::vector<double> low(layout.components, HUGE_VAL);
  std::vector<double> high(layout.components, -HUGE_VAL);
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::size_t k = i % layout.components;
    char* place = &bytes[i / layout.components * stride + k * size_of(layout.type)];
    const double stored = store(values[i], layout.type, place);
    low[k] = std::min(low[k], stored);
    high[k] = std::max(high[k], stored);
  }
  replace_data(document, accessor, layout, std::move(bytes),
               {{"target", vertex_target}, {"byteStride", stride}});
  nlohmann::json& description = document.root()["accessors"][accessor];
  if (layout.components <= 4) {
    description["type"] = layout.components == 1 ? "SCALAR" : concat("VEC", layout.components);
  }
  if (description.contains("min")) description["min"] = low;
  if (description.contains("max")) description["max"] = high;
}

}  // namespace backcull::exporting
