// Numbers in binary files.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <limits>

namespace backcull::importing {

enum class Scalar : std::uint8_t { i8, u8, i16, u16, i32, u32, i64, u64, f32, f64 };

/// Calls `visit` with a zero of the C++ type that `type` stands for.
template <class Visit>
constexpr auto with_type(Scalar type, Visit visit) {
  // NOLINTBEGIN(bugprone-branch-clone): the branches differ in their argument's type.
  switch (type) {
    case Scalar::i8:
      return visit(std::int8_t{});
    case Scalar::u8:
      return visit(std::uint8_t{});
    case Scalar::i16:
      return visit(std::int16_t{});
    case Scalar::u16:
      return visit(std::uint16_t{});
    case Scalar::i32:
      return visit(std::int32_t{});
    case Scalar::u32:
      return visit(std::uint32_t{});
    case Scalar::i64:
      return visit(std::int64_t{});
    case Scalar::u64:
      return visit(std::uint64_t{});
    case Scalar::f32:
      return visit(float{});
    default:
      return visit(double{});
  }
  // NOLINTEND(bugprone-branch-clone)
}

constexpr std::size_t size_of(Scalar type) {
  return with_type(type, [](auto zero) { return sizeof(zero); });
}

constexpr bool is_integer(Scalar type) {
  return type != Scalar::f32 && type != Scalar::f64;
}

/// The value that stands for 1 when the type holds a fraction, such as a colour.
constexpr double full_scale(Scalar type) {
  if (!is_integer(type)) return 1;
  return with_type(type, [](auto zero) {
    return static_cast<double>(std::numeric_limits<decltype(zero)>::max());
  });
}

template <class T>
T load(const char* bytes, std::endian order = std::endian::little) {
  std::array<char, sizeof(T)> native;
  std::memcpy(native.data(), bytes, sizeof(T));
  if (order != std::endian::native) std::reverse(native.begin(), native.end());
  return std::bit_cast<T>(native);
}

inline double load(Scalar type, const char* bytes, std::endian order = std::endian::little) {
  return with_type(
      type, [=](auto zero) { return static_cast<double>(load<decltype(zero)>(bytes, order)); });
}

}  // namespace backcull::importing
