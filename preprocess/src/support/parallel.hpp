// The baker's one parallel construct. Each index writes only its own results, so the output does
// not depend on the thread count. TBB's templates stay in one source, which halves the build.
#pragma once

#include <backcull/export.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

namespace backcull {

/// A grain for loops whose body takes nanoseconds.
inline constexpr std::size_t light_work = 2048;

/// A grain for loops over clusters that do such work for each of their triangles.
inline std::size_t cluster_grain(std::size_t clusters, std::size_t triangles) {
  return light_work / (triangles / (clusters + 1) + 1) + 1;
}

/// Calls `body(first, end)` on consecutive slices of `grain` indices below `count`. If a call
/// throws, those not yet begun are skipped and the exception comes out here. It is exported for the
/// baker of visibility.
BACKCULL_API void for_each_slice(std::size_t count, std::size_t grain,
                                 const std::function<void(std::size_t, std::size_t)>& body);

template <class Body>
void for_each_index(std::size_t count, std::size_t grain, const Body& body) {
  for_each_slice(count, grain, [&](std::size_t first, std::size_t end) {
    for (std::size_t i = first; i < end; ++i) body(i);
  });
}

/// Leaves new elements unset.
template <class T>
struct UnsetAllocator : std::allocator<T> {
  template <class Element>
  void construct(Element* element) {
    new (element) Element;
  }
};

/// For large arrays that a parallel loop fills. Zeroing one first would take all of its page faults
/// on one thread.
template <class T>
using UnsetVector = std::vector<T, UnsetAllocator<T>>;

/// Writes to each page of unused memory, on all threads.
void touch_pages(void* memory, std::size_t size);

/// An empty vector with room for `count` elements, for one thread to fill without page faults.
template <class T>
std::vector<T> with_room(std::size_t count) {
  std::vector<T> values;
  values.reserve(count);
  touch_pages(values.data(), count * sizeof(T));
  return values;
}

/// Runs `body` with at most this many threads; 0 leaves it to the caller's arena.
void with_threads(std::uint32_t threads, const std::function<void()>& body);

}  // namespace backcull
