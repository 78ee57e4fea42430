#include "occlusion/depth_pyramid_state.hpp"
#include "out_of_memory.hpp"

#include <algorithm>

namespace backcull {
namespace {

using State = DepthPyramid::State;

/// Beyond this many texels, a full-size level would take most of the time and hide little more.
constexpr std::size_t max_full_size = std::size_t{512} * 512;

const char* fault_of(const DepthBuffer& buffer, std::size_t stride) {
  if (std::min(buffer.width, buffer.height) == 0 ||
      std::max(buffer.width, buffer.height) > DepthBuffer::max_side) {
    return "a depth buffer's width and height must be from 1 to 65536";
  }
  if (stride < buffer.width) return "a depth buffer's row stride is less than its width";
  if (buffer.depths.size() < buffer.width ||
      (buffer.depths.size() - buffer.width) / stride < buffer.height - 1) {
    return "a depth buffer has fewer depths than its size needs";
  }
  return buffer.tolerance >= 0 ? nullptr : "a depth buffer's tolerance must be 0 or more";
}

/// Sizes the levels, and returns the index of the last.
std::uint32_t lay_out(State& state, std::uint32_t width, std::uint32_t height) {
  state.finest_level = std::size_t{width} * height > max_full_size ? 1 : 0;
  std::size_t size = 0;
  for (std::uint32_t level = 0;; ++level) {
    state.levels[level] = {size, width, height};
    size += std::size_t{width} * (level < state.finest_level ? 2 : height);
    if (level > 0 && std::max(width, height) <= State::window) {
      state.texels.resize(std::max(state.texels.size(), size + State::window));
      return level;
    }
    width = (width + 1) / 2;
    height = (height + 1) / 2;
  }
}

void convert_row(const DepthBuffer& buffer, const float* depths, float* nearness) {
  const float sign = buffer.reversed_z ? 1 : -1;
  // The last term covers the rounding of 1 − depth.
  const float bias = buffer.reversed_z ? -buffer.tolerance : 1 - buffer.tolerance - 0x1p-23F;
  for (std::size_t x = 0, width = buffer.width; x < width; ++x) {
    const float value = sign * depths[x] + bias;
    nearness[x] = value > -1 ? value : -1;  // Also for NaN.
  }
}

void halve_rows(const float* first, const float* second, std::size_t width, float* out) {
  for (std::size_t x = 0; x < width / 2; ++x) {
    const auto column = [&](std::size_t i) { return first[i] < second[i] ? first[i] : second[i]; };
    const float left = column(2 * x);
    const float right = column(2 * x + 1);
    out[x] = left < right ? left : right;
  }
  if (width % 2 != 0) out[width / 2] = std::min(first[width - 1], second[width - 1]);
}

/// Makes each row of a level as soon as the two below it exist, while they are still in the cache.
void fill(State& state, std::uint32_t last_level, const DepthBuffer& buffer, std::size_t stride) {
  const auto row = [&](std::uint32_t level, std::size_t y) {
    const State::Level& shape = state.levels[level];
    return &state.texels[shape.offset + (level < state.finest_level ? y % 2 : y) * shape.width];
  };
  for (std::size_t source = 0; source < buffer.height; ++source) {
    const std::size_t from = buffer.flip_y ? buffer.height - 1 - source : source;
    convert_row(buffer, &buffer.depths[from * stride], row(0, source));
    std::size_t y = source;
    for (std::uint32_t level = 0; level < last_level; ++level, y /= 2) {
      if (y % 2 == 0 && y + 1 < state.levels[level].height) break;
      halve_rows(row(level, y - y % 2), row(level, y), state.levels[level].width,
                 row(level + 1, y / 2));
    }
  }
}

}  // namespace

DepthPyramid::DepthPyramid() noexcept = default;
DepthPyramid::DepthPyramid(DepthPyramid&&) noexcept = default;
DepthPyramid& DepthPyramid::operator=(DepthPyramid&&) noexcept = default;
DepthPyramid::~DepthPyramid() = default;

std::optional<Error> DepthPyramid::build(const DepthBuffer& buffer) noexcept {
  return allocating<std::optional<Error>>([&]() -> std::optional<Error> {
    if (!state_) state_ = std::make_unique<State>();
    state_->ready = false;
    const std::size_t stride = buffer.row_stride != 0 ? buffer.row_stride : buffer.width;
    if (const char* fault = fault_of(buffer, stride))
      return Error{ErrorCode::invalid_argument, fault};
    fill(*state_, lay_out(*state_, buffer.width, buffer.height), buffer, stride);
    state_->reversed_z = buffer.reversed_z;
    state_->ready = true;
    return std::nullopt;
  });
}

}  // namespace backcull
