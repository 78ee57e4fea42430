#include "scene/pool.hpp"

#include <limits>

namespace backcull {

Segments::~Segments() {
  while (count_ > 0) ::operator delete(segments_[--count_], alignment);
}

bool Segments::reserve(std::uint64_t count, std::size_t element_size) {
  if (count >= no_index) return false;
  for (; count >> count_ != 0; ++count_) {
    const std::uint64_t bytes = std::uint64_t{element_size} << count_;
    if (bytes > std::numeric_limits<std::size_t>::max() / 2) return false;
    void* memory = ::operator new(static_cast<std::size_t>(bytes), alignment, std::nothrow);
    if (memory == nullptr) return false;
    segments_[count_] = static_cast<std::byte*>(memory);
  }
  return true;
}

}  // namespace backcull
