#include "support/parallel.hpp"

#ifndef BACKCULL_NO_THREADS
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>
#endif

#include <algorithm>

namespace backcull {

void touch_pages(void* memory, std::size_t size) {
  constexpr std::size_t page = 4096;
  for_each_index(size / page, 256,
                 [&](std::size_t i) { static_cast<volatile char*>(memory)[i * page] = 0; });
}

#ifdef BACKCULL_NO_THREADS

void for_each_slice(std::size_t count, std::size_t grain,
                    const std::function<void(std::size_t, std::size_t)>& body) {
  if (count <= grain) return body(0, count);
  for (std::size_t first = 0; first < count; first += grain) {
    body(first, std::min(first + grain, count));
  }
}

void with_threads(std::uint32_t /*threads*/, const std::function<void()>& body) {
  body();
}

#else

void for_each_slice(std::size_t count, std::size_t grain,
                    const std::function<void(std::size_t, std::size_t)>& body) {
  if (count <= grain) return body(0, count);
  // A loop bound to its parent would return half done, and silently, when the parent is cancelled.
  // The workers take this thread's floating-point modes, and not those of the caller's arena.
  tbb::task_group_context context(tbb::task_group_context::isolated,
                                  tbb::task_group_context::fp_settings);
  tbb::parallel_for(
      std::size_t{0}, count, grain,
      [&](std::size_t first) { body(first, std::min(first + grain, count)); },
      tbb::simple_partitioner(), context);
}

void with_threads(std::uint32_t threads, const std::function<void()>& body) {
  if (threads == 0) return body();
  // TBB prints a warning when asked for more threads than there are cores.
  const auto cores = static_cast<std::uint32_t>(tbb::info::default_concurrency());
  tbb::task_arena(static_cast<int>(std::min(threads, cores))).execute(body);
}

#endif

}  // namespace backcull
