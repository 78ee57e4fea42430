#include "arguments.hpp"

#include <cmath>
#include <cstdlib>
#include <map>
#include <sstream>
#include <stdexcept>
#include <vector>

namespace backcull::vulkan {

const char* const usage = R"(Usage: backcull-vulkan FILE.bcull --png FILE [OPTION]...
Culls a baked file on the GPU, and draws it to a picture.

  --way WAY            count: a compute shader, then vkCmdDrawIndexedIndirectCount (the default)
                       mesh: task and mesh shaders
                       compact: a compute shader that compacts indices
                       whole: no culling
  --tests LIST         none, or some of frustum,backface,pvs (the first two)
  --stereo DISTANCE    Cull once for two eyes this far apart, and draw the left above the right
  --eye X,Y,Z          Where the camera is
  --target X,Y,Z       What it looks at (the model's centre)
  --width N            In pixels (1280)
  --height N           In pixels, for each eye (720)
  --device N           Which device, from 0 (the best GPU)
  --validate           Fail if the validation layer complains
)";

namespace {

/// Reads exactly `count` finite numbers, with commas between them.
std::vector<double> numbers_in(const std::string& flag, const std::string& text,
                               std::size_t count) {
  std::vector<double> numbers;
  for (const char* next = text.c_str(); numbers.size() < count; ++next) {
    char* end = nullptr;
    numbers.push_back(std::strtod(next, &end));
    if (end == next || *end != (numbers.size() < count ? ',' : '\0') ||
        !std::isfinite(numbers.back())) {
      throw std::invalid_argument(flag + " needs " + (count == 1 ? "a number" : "X,Y,Z"));
    }
    next = end;
  }
  return numbers;
}

std::uint32_t whole_number_in(const std::string& flag, const std::string& text, int least) {
  const double number = numbers_in(flag, text, 1)[0];
  if (number < least || number > 8192 || number != std::floor(number)) {
    throw std::invalid_argument(flag + " needs a whole number from " + std::to_string(least) +
                                " to 8192");
  }
  return static_cast<std::uint32_t>(number);
}

Tests tests_in(const std::string& list) {
  Tests tests{.frustum = false, .backface = false};
  const std::map<std::string, bool*> known{
      {"frustum", &tests.frustum}, {"backface", &tests.backface}, {"pvs", &tests.pvs}};
  std::istringstream names(list == "none" ? "" : list + ",");
  for (std::string name; std::getline(names, name, ',');) {
    if (!known.contains(name))
      throw std::invalid_argument("--tests: no test is named '" + name + "'");
    *known.at(name) = true;
  }
  return tests;
}

/// For the options that take a value.
void set_option(Arguments& arguments, const std::string& flag, const std::string& text) {
  const std::map<std::string, Way> ways{
      {"count", Way::count}, {"mesh", Way::mesh}, {"compact", Way::compact}, {"whole", Way::whole}};
  if (flag == "--png") {
    arguments.png = text;
  } else if (flag == "--way") {
    if (!ways.contains(text))
      throw std::invalid_argument("--way needs count, mesh, compact or whole");
    arguments.renderer.way = ways.at(text);
  } else if (flag == "--tests") {
    arguments.tests = tests_in(text);
  } else if (flag == "--stereo") {
    arguments.eye_distance = numbers_in(flag, text, 1)[0];
    arguments.renderer.views = 2;
  } else if (flag == "--eye" || flag == "--target") {
    const std::vector<double> xyz = numbers_in(flag, text, 3);
    (flag == "--eye" ? arguments.eye : arguments.target) = glm::dvec3(xyz[0], xyz[1], xyz[2]);
  } else if (flag == "--width") {
    arguments.renderer.size.width = whole_number_in(flag, text, 1);
  } else if (flag == "--height") {
    arguments.renderer.size.height = whole_number_in(flag, text, 1);
  } else if (flag == "--device") {
    arguments.device = whole_number_in(flag, text, 0);
  } else {
    throw std::invalid_argument("there is no option " + flag);
  }
}

}  // namespace

Arguments read_arguments(std::span<char*> words) {
  Arguments arguments;
  std::vector<std::string> files;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string word = words[i];
    if (word == "--help" || word == "-h") return {.help = true};
    if (!word.starts_with("-")) {
      files.push_back(word);
    } else if (word == "--validate") {
      arguments.validate = true;
    } else if (const std::size_t equals = word.find('='); equals != std::string::npos) {
      set_option(arguments, word.substr(0, equals), word.substr(equals + 1));
    } else {
      set_option(arguments, word, ++i < words.size() ? words[i] : "");
    }
  }
  if (files.size() != 1) throw std::invalid_argument("name one .bcull file");
  if (arguments.png.empty()) throw std::invalid_argument("name the picture with --png");
  arguments.file = files[0];
  return arguments;
}

}  // namespace backcull::vulkan
