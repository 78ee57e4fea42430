// What all of backcull's shaders read: records, instances, jobs, views and baked visibility.
#pragma once

#include "drawing/geometry.hpp"
#include "gpu/resources.hpp"

#include <backcull/asset.hpp>
#include <backcull/view.hpp>

#include <cstdint>
#include <span>
#include <vector>

namespace backcull::vulkan {

/// A BackcullJob: what one workgroup culls.
struct Job {
  static constexpr std::uint32_t max_clusters = 64;

  std::uint32_t instance;
  std::uint32_t first_cluster;
  std::uint32_t cluster_count;
  BufferOffsets offsets;
  std::uint32_t first_command;
  std::uint32_t counter;
  std::uint32_t unused;
};

/// The workgroups that the shaders expect for this many jobs.
VkExtent2D workgroups_for(std::size_t jobs);

class CullBuffers {
 public:
  /// `geometry` has the asset's instances. Both must outlive this.
  CullBuffers(Resources& resources, const Asset& asset, const Geometry& geometry,
              std::uint32_t views);

  /// Splits an instance into jobs, which append to the list that the last two arguments name.
  void add_jobs(std::vector<Job>& jobs, std::uint32_t instance, std::uint32_t counter = 0,
                std::uint32_t first_command = 0) const;

  /// Bindings 0 to 3, 6 and 7, and then `more`.
  DescriptorSet descriptor_set(const std::vector<Job>& jobs, std::vector<Binding> more,
                               VkShaderStageFlags stages) const;

  /// Call it before each frame.
  void set_views(std::span<const View> views) const;

 private:
  Resources& resources_;
  const Asset& asset_;
  const Geometry& geometry_;
  std::vector<std::uint32_t> first_clusters_;  // By mesh.
  Buffer frames_;
  Buffer pvs_offsets_;
};

}  // namespace backcull::vulkan
