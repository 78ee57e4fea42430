// backcull-vulkan: culls a baked file on the GPU, and draws it to a PNG file with no window.
#include "drawing/renderer.hpp"

#include <backcull/pvs.hpp>

#include <stb_image_write.h>
#include <glm/gtc/matrix_transform.hpp>
#include <glm/gtc/type_ptr.hpp>

#include <algorithm>
#include <cstdio>
#include <iterator>
#include <stdexcept>

#include "arguments.hpp"

namespace backcull::vulkan {
namespace {

/// One matrix, or the left eye's and the right's. The far plane is at infinity.
std::vector<Matrix4> cameras_for(const Arguments& arguments, const Box& box) {
  const glm::dvec3 low = glm::make_vec3(box.low.data());
  const glm::dvec3 high = glm::make_vec3(box.high.data());
  const double radius = low == high ? 1 : glm::distance(low, high) / 2;
  const glm::dvec3 target = arguments.target.value_or((low + high) / 2.0);
  const glm::dvec3 eye = arguments.eye.value_or(target + radius * glm::dvec3(0.9, 0.7, 1.8));
  if (eye == target) throw std::invalid_argument("--eye and --target must differ");
  const bool vertical = eye.x == target.x && eye.z == target.z;
  const glm::dmat4 view =
      glm::lookAt(eye, target, vertical ? glm::dvec3(0, 0, -1) : glm::dvec3(0, 1, 0));

  const auto [width, height] = arguments.renderer.size;
  glm::dmat4 projection(0);
  projection[1][1] = 1 / glm::tan(glm::radians(30.0));
  projection[0][0] = projection[1][1] * height / width;
  projection[2][3] = -1;
  projection[3][2] = radius / 1000;  // The near plane.

  std::vector<Matrix4> cameras;
  for (std::uint32_t v = 0; v < arguments.renderer.views; ++v) {
    const glm::dvec3 shift((0.5 - v) * arguments.eye_distance, 0, 0);
    const glm::dmat4 matrix = projection * glm::translate(glm::dmat4(1), shift) * view;
    cameras.push_back(Matrix4::from_columns(glm::value_ptr(matrix)));
  }
  return cameras;
}

void write_png(const Target& target, const std::string& path) {
  std::vector<std::byte> png;
  const auto append = [](void* context, void* data, int size) {
    std::copy_n(static_cast<const std::byte*>(data), size,
                std::back_inserter(*static_cast<std::vector<std::byte>*>(context)));
  };
  const auto width = static_cast<int>(target.size().width);
  const auto height = static_cast<int>(target.size().height * target.views());
  if (stbi_write_png_to_func(append, &png, width, height, 4, target.colors().data(), 0) == 0) {
    throw std::runtime_error(path + ": cannot encode the picture");
  }
  if (const auto error = write_file(path, png)) throw std::runtime_error(error->message);
}

/// Says so if baked visibility is off for a view. The picture is right all the same.
void check_visibility(const Asset& asset, std::span<const Matrix4> cameras) {
  if (asset.pvs() == nullptr) {
    throw std::runtime_error(
        "it has no baked visibility: bake it with --pvs, or leave pvs out of --tests");
  }
  for (const Matrix4& camera : cameras) {
    const PvsState state = find_cell(asset, view_of(camera, {.pvs = true})).state;
    if (state == PvsState::on) continue;
    std::printf("Baked visibility is off: %s\n", state == PvsState::near_plane
                                                     ? "the near plane may cut the model"
                                                     : "it was not baked for this eye");
  }
}

void draw_picture(const Arguments& arguments, const Device& device, const Asset& asset) {
  const std::vector<Matrix4> cameras = cameras_for(arguments, asset.box());
  std::optional<Renderer> renderer;
  try {
    renderer.emplace(device, asset, arguments.renderer);
    if (arguments.tests.pvs) check_visibility(asset, cameras);
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(arguments.file + ": " + error.what());
  }
  const FrameStats stats = renderer->draw(cameras, arguments.tests);
  write_png(renderer->target(), arguments.png);

  unsigned long long all = 0;
  for (const Instance& instance : asset.instances()) {
    all += asset.meshes()[instance.mesh].triangle_count * cameras.size();
  }
  const std::string drawn = stats.triangles ? std::to_string(*stats.triangles) : "an unknown part";
  std::printf("Drew %s of %llu triangles on %s\n", drawn.c_str(), all,
              device.properties().deviceName);
}

int run(const Arguments& arguments) {
  if (arguments.help) return std::fputs(usage, stdout) < 0 ? 1 : 0;
  const Result<Asset> asset = Asset::open(arguments.file);
  if (!asset) throw std::runtime_error(asset.error().message);
  if (Asset::open(arguments.png)) {
    throw std::runtime_error(arguments.png + ": the picture would replace a baked file");
  }
  bool complained = false;
  DeviceOptions options{.index = arguments.device};
  if (arguments.validate) {
    options.validate = [&](const char* complaint) {
      std::fprintf(stderr, "%s\n", complaint);
      complained = true;
    };
  }
  draw_picture(arguments, Device(options), *asset);
  return complained ? 1 : 0;
}

}  // namespace
}  // namespace backcull::vulkan

int main(int argc, char** argv) {
  using namespace backcull::vulkan;
  try {
    return run(read_arguments(std::span(argv, argc).subspan(1)));
  } catch (const std::invalid_argument& error) {
    std::fprintf(stderr, "backcull-vulkan: %s. See --help.\n", error.what());
    return 2;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "backcull-vulkan: %s\n", error.what());
    return 1;
  }
}
