// Elements that come and go, known by their index. They never move, so growing copies nothing.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <new>
#include <type_traits>

namespace backcull {

inline constexpr std::uint32_t no_index = ~0U;

/// Raw memory in segments, of which number k holds 2ᵏ elements.
class Segments {
 public:
  static constexpr std::align_val_t alignment{64};

  Segments() = default;
  Segments(const Segments&) = delete;
  Segments& operator=(const Segments&) = delete;
  ~Segments();

  /// Returns false if there is no memory, or there are no indices, for so many.
  bool reserve(std::uint64_t count, std::size_t element_size);

  void* at(std::uint32_t index, std::size_t element_size) const {
    const auto k = static_cast<std::uint32_t>(std::bit_width((index + 1) | 1) - 1);
    return segments_[k] + (index + 1 - (1U << k)) * element_size;
  }

 private:
  std::array<std::byte*, 32> segments_{};
  std::uint32_t count_ = 0;
};

/// `T` has the members `index` and `next_free`, which are the pool's to set.
template <class T>
class Pool {
 public:
  /// One past the highest index that was ever taken.
  std::uint32_t end() const { return end_; }
  std::uint32_t size() const { return size_; }

  /// Makes sure that take() can be called this many times.
  bool reserve(std::uint64_t more) { return memory_.reserve(size_ + more, sizeof(T)); }

  /// A new element, at the index that was last given back if there is one.
  T& take() {
    static_assert(std::is_trivially_destructible_v<T>);
    const std::uint32_t index = first_free_ != no_index ? first_free_ : end_++;
    if (index == first_free_) first_free_ = (*this)[index].next_free;
    ++size_;
    T& element = *new (memory_.at(index, sizeof(T))) T;
    element.index = index;
    return element;
  }

  /// The element can still be read until it is taken again.
  void give_back(T& element) {
    element.next_free = first_free_;
    first_free_ = element.index;
    --size_;
  }

  T& operator[](std::uint32_t index) { return *static_cast<T*>(memory_.at(index, sizeof(T))); }
  const T& operator[](std::uint32_t index) const {
    return *static_cast<const T*>(memory_.at(index, sizeof(T)));
  }

 private:
  Segments memory_;
  std::uint32_t end_ = 0;
  std::uint32_t size_ = 0;
  std::uint32_t first_free_ = no_index;
};

}  // namespace backcull
