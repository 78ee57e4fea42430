// Random numbers that are cheap to seed, so that each piece of work has a sequence of its own
// whichever thread does it.
#pragma once

#include <glm/geometric.hpp>
#include <glm/vec3.hpp>

#include <bit>
#include <cmath>
#include <cstdint>

namespace backcull::visibility {

/// SplitMix64 (Steele, Lea and Flood, 2014).
class Dice {
 public:
  Dice(std::uint64_t round, std::uint64_t piece) : state_(round) {
    state_ = next() + piece;
    state_ = next();
  }

  /// From 0 up to 1.
  float uniform() { return static_cast<float>(static_cast<int>(next() >> 40)) * 0x1p-24F; }
  float uniform(float low, float high) { return low + (high - low) * uniform(); }
  std::uint32_t below(std::size_t count) {
    return static_cast<std::uint32_t>((next() >> 32) * count >> 32);
  }
  /// `mean` rounded up or down, so that it stays the mean.
  std::uint32_t about(float mean) { return static_cast<std::uint32_t>(mean + uniform()); }

  /// As likely in each power of two from `low` to `high`, which are positive.
  float any_scale(float low, float high) {
    const auto least = std::bit_cast<std::uint32_t>(low);
    return std::bit_cast<float>(least + below(std::bit_cast<std::uint32_t>(high) - least));
  }

  /// Each coordinate from 0 up to 1.
  glm::vec3 fractions() {
    const std::uint64_t bits = next();
    return glm::vec3(glm::ivec3(bits & 0x1FFFFF, bits >> 21 & 0x1FFFFF, bits >> 43)) * 0x1p-21F;
  }
  glm::vec3 in_cube() { return fractions() * 2.0F - 1.0F; }
  glm::vec3 in_ball() {
    while (true) {
      const glm::vec3 v = in_cube();
      if (glm::dot(v, v) <= 1 && glm::dot(v, v) > 1e-4F) return v;
    }
  }
  glm::vec3 direction() { return glm::normalize(in_ball()); }

 private:
  std::uint64_t next() {
    std::uint64_t z = state_ += 0x9E3779B97F4A7C15;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
    z = (z ^ z >> 27) * 0x94D049BB133111EB;
    return z ^ z >> 31;
  }

  std::uint64_t state_;
};

}  // namespace backcull::visibility
