// A device whose validation layer fails the test, and comparing a culled frame with an unculled
// one.
#pragma once

#include "drawing/renderer.hpp"
#include "support/baking.hpp"
#include "support/matrices.hpp"

#include <gtest/gtest.h>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace backcull::test {

using vulkan::Way;

/// Skips where there is no device or no validation layer. Unless the environment names a driver, it
/// takes the one that scripts/setup-lavapipe installed, if any; so do the programs that it starts.
class VulkanTest : public testing::Test {
 protected:
  void SetUp() override;

  /// Opens the device anew, with these features off.
  void open_without(const std::vector<std::string>& features);
  /// Why the device cannot draw that way and count its triangles, or else nothing.
  std::string obstacle(Way way) const;

  std::optional<vulkan::Device> device;
};

/// Runs once for each way that culls.
class Ways : public VulkanTest, public testing::WithParamInterface<Way> {
 protected:
  void SetUp() override;
};

/// In the example's conventions.
Matrix4 camera(const Vector3& eye, const Vector3& target = {}, Lens lens = {});

/// Three meshes, of which one is double-sided, on a grid four wide and four high with a pitch of 5.
/// Some instances of each are mirrored, and some are stretched.
Model mixed_crowd(std::uint32_t count);

class FrameCheck {
 public:
  FrameCheck(const vulkan::Device& device, const Asset& asset, vulkan::RendererOptions options);

  /// Fails the test unless every view has the pixels of the unculled frame, and shows something.
  /// Returns the part of all triangles that the device counted.
  double kept(const std::vector<Matrix4>& cameras, const Tests& tests = {}) const;

 private:
  const vulkan::Device& device_;
  Way way_;
  std::uint64_t triangles_ = 0;
  std::optional<vulkan::Renderer> culled_;
  std::optional<vulkan::Renderer> whole_;
};

}  // namespace backcull::test
