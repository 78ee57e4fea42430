// The command line.
#pragma once

#include "drawing/renderer.hpp"

#include <glm/vec3.hpp>

#include <optional>
#include <span>
#include <string>

namespace backcull::vulkan {

extern const char* const usage;

struct Arguments {
  std::string file;
  std::string png;
  std::optional<std::uint32_t> device;
  RendererOptions renderer;
  std::optional<glm::dvec3> eye;
  std::optional<glm::dvec3> target;
  double eye_distance = 0;  ///< Between the eyes of a stereo pair.
  Tests tests;
  bool validate = false;
  bool help = false;
};

/// Throws std::invalid_argument.
Arguments read_arguments(std::span<char*> words);

}  // namespace backcull::vulkan
