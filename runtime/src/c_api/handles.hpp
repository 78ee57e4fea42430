// What the files of the C API share: its handles, and conversions to and from the C++ types.
#pragma once

#include "out_of_memory.hpp"

#include <backcull/backcull.h>
#include <backcull/asset.hpp>
#include <backcull/cull.hpp>
#include <backcull/depth_pyramid.hpp>
#include <backcull/scene.hpp>
#include <backcull/view.hpp>

#include <algorithm>
#include <bit>
#include <cstring>
#include <new>
#include <string_view>
#include <type_traits>
#include <vector>

struct backcull_asset {
  backcull::Asset value;
};

struct backcull_depth_pyramid {
  backcull::DepthPyramid value;
};

struct backcull_scene {
  backcull::Scene value;
};

struct backcull_view {
  backcull::View value;
  std::vector<backcull::View> members;  ///< Of `value`, if that is a union.
};

namespace backcull::c_api {

constexpr backcull_status invalid_argument = BACKCULL_ERROR_INVALID_ARGUMENT;

template <class... Pointers>
bool any_null(Pointers... pointers) {
  return ((pointers == nullptr) || ...);
}

inline bool missing(const void* array, std::size_t count) {
  return array == nullptr && count > 0;
}

inline bool missing(const backcull_scene_result* result) {
  return result == nullptr || missing(result->instances, result->instance_count) ||
         missing(result->ranges, result->range_count);
}

/// An array of C structs as their C++ twins, or the reverse.
template <class To, class From>
std::span<To> twins(From* array, std::size_t count) {
  static_assert(sizeof(To) == sizeof(From));
  static_assert(alignof(To) == alignof(From));
  static_assert(std::is_standard_layout_v<To> && std::is_trivially_copyable_v<To>);
  return {reinterpret_cast<To*>(array), count};
}

inline const Mesh* from_c(const backcull_mesh* mesh) {
  return reinterpret_cast<const Mesh*>(mesh);
}

inline const backcull_mesh* to_c(const Mesh* mesh) {
  return reinterpret_cast<const backcull_mesh*>(mesh);
}

inline Matrix4 from_c(const backcull_matrix* matrix) {
  return matrix == nullptr ? Matrix4{} : Matrix4::from_columns(matrix->elements);
}

inline backcull_matrix to_c(const Matrix4& matrix) {
  return std::bit_cast<backcull_matrix>(matrix);
}

inline SceneResult from_c(const backcull_scene_result& source) {
  return {twins<const VisibleInstance>(source.instances, source.instance_count),
          twins<const Range>(source.ranges, source.range_count)};
}

inline bool valid_indices(const void* indices, size_t count, size_t index_size) {
  return !missing(indices, count) && (index_size == 2 || index_size == 4);
}

inline MeshArrays from_c(const backcull_geometry& source) {
  MeshArrays geometry{source.positions, source.vertex_count, source.position_stride};
  if (source.index_size == 2) {
    geometry.indices16 = {static_cast<const uint16_t*>(source.indices), source.index_count};
  } else {
    geometry.indices32 = {static_cast<const uint32_t*>(source.indices), source.index_count};
  }
  return geometry;
}

inline Tests tests_from_bits(std::uint32_t bits) {
  return {.frustum = (bits & BACKCULL_TEST_FRUSTUM) != 0,
          .backface = (bits & BACKCULL_TEST_BACKFACE) != 0,
          .masks = (bits & BACKCULL_TEST_MASKS) != 0,
          .exact = (bits & BACKCULL_TEST_EXACT) != 0,
          .pvs = (bits & BACKCULL_TEST_PVS) != 0};
}

inline Counters* from_c(backcull_counters* counters) {
  static_assert(sizeof(Counters) == offsetof(backcull_counters, reserved));
  return reinterpret_cast<Counters*>(counters);
}

/// Fills a caller's struct of `size` bytes, which may be of an earlier or a later release.
template <class Struct>
void write_sized(const Struct& value, Struct* destination, std::size_t size) {
  std::memset(destination, 0, size);
  std::memcpy(destination, &value, std::min(size, sizeof value));
}

/// Copies a caller's struct, which had `first_size` bytes in its first release. Fields that an
/// earlier header lacks become zero, and those of a later one must have been left at zero.
template <class Struct>
backcull_status read_sized(const Struct* source, std::size_t first_size, Struct& value) {
  value = {};
  if (source == nullptr || source->struct_size < first_size) return invalid_argument;
  const std::size_t size = std::min(source->struct_size, sizeof value);
  std::memcpy(&value, source, size);
  const char* bytes = reinterpret_cast<const char*>(source);
  const bool known =
      std::all_of(bytes + size, bytes + source->struct_size, [](char byte) { return byte == 0; });
  return known ? BACKCULL_OK : BACKCULL_ERROR_NEWER_VERSION;
}

View view_that_keeps_everything();
/// backcull_view_set_portal(), where `outer` is a union.
backcull_status narrow_union(backcull_view& view, const backcull_view& outer,
                             std::span<const Vector3> polygon);

/// Sets the message, if it is wanted, and returns `status`.
backcull_status fail(backcull_status status, std::string_view message, backcull_error* error);

inline backcull_status fail(const Error& cause, backcull_error* error) {
  return fail(static_cast<backcull_status>(cause.code), cause.message, error);
}

inline backcull_status status_after(const std::optional<Error>& cause, backcull_error* error) {
  return cause ? fail(*cause, error) : BACKCULL_OK;
}

inline backcull_status null_argument(backcull_error* error) {
  return fail(invalid_argument, "a required argument is null", error);
}

/// Sets `*handle` to a new handle around the Result of `make()`, or to null.
template <class Handle, class Make>
backcull_status create(bool arguments_valid, Handle** handle, backcull_error* error, Make make) {
  if (handle != nullptr) *handle = nullptr;
  if (handle == nullptr || !arguments_valid) return null_argument(error);
  const auto cause = allocating<std::optional<Error>>([&]() -> std::optional<Error> {
    auto result = make();
    if (!result) return result.error();
    *handle = new Handle{*std::move(result)};
    return std::nullopt;
  });
  return status_after(cause, error);
}

}  // namespace backcull::c_api
