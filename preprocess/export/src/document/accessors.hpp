// Storing numbers as accessors.
#pragma once

#include <optional>
#include <span>

#include "document/document.hpp"

namespace backcull::exporting {

/// Writes each number as a `type`, one every `stride` bytes.
void store_numbers(std::span<const std::uint32_t> numbers, Scalar type, std::size_t stride,
                   char* first);

/// Corrects the least and greatest index, if the accessor states them.
void update_index_bounds(nlohmann::json& accessor, std::span<const std::uint32_t> indices);

/// Stores indices in a new view, for the accessor `replaced` or a new one. Returns the accessor.
std::size_t add_indices(Document& document, std::span<const std::uint32_t> indices,
                        std::optional<std::size_t> replaced = std::nullopt);

/// Stores `values` in a new view, for an accessor that gets the count and the type of `layout`.
void store_vertices(Document& document, std::size_t accessor, std::span<const double> values,
                    const Accessor& layout);

}  // namespace backcull::exporting
