#include "drawing/cull_buffers.hpp"

#include <backcull/gpu.hpp>
#include <backcull/pvs.hpp>

#include <algorithm>
#include <cstring>
#include <stdexcept>

namespace backcull::vulkan {
namespace {

/// A BackcullPvsOffsets.
struct PvsOffsets {
  std::uint32_t first_bit = PvsInstance::never_dropped;
  std::uint32_t first_cluster = 0;
};

template <class Item>
void put(const Buffer& buffer, std::size_t index, const Item& item) {
  std::memcpy(buffer.mapped + index * sizeof item, &item, sizeof item);
}

}  // namespace

VkExtent2D workgroups_for(std::size_t jobs) {
  const auto count = static_cast<std::uint32_t>(jobs);
  return {std::min(count, 1024U), (count + 1023) / 1024};
}

CullBuffers::CullBuffers(Resources& resources, const Asset& asset, const Geometry& geometry,
                         std::uint32_t views)
    : resources_(resources), asset_(asset), geometry_(geometry) {
  std::uint32_t clusters = 0;
  for (const Mesh& mesh : geometry.meshes) {
    if (mesh.gpu_clusters.size() != mesh.cluster_count) {
      throw std::runtime_error(
          "it has no GPU records: bake it with --gpu-clusters, or with --preset meshlets");
    }
    first_clusters_.push_back(clusters);
    clusters += mesh.cluster_count;
  }
  const std::size_t entries = geometry.instances.size() * views;
  frames_ = resources.mapped(views * sizeof(GpuView), VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT);
  pvs_offsets_ = resources.mapped(entries * sizeof(PvsOffsets), VK_BUFFER_USAGE_STORAGE_BUFFER_BIT);
  for (std::size_t i = 0; i < entries; ++i) put(pvs_offsets_, i, PvsOffsets{});
}

void CullBuffers::add_jobs(std::vector<Job>& jobs, std::uint32_t instance, std::uint32_t counter,
                           std::uint32_t first_command) const {
  const std::uint32_t first = first_clusters_[geometry_.instances[instance].mesh];
  const std::uint32_t count = geometry_.mesh_of(instance).cluster_count;
  for (std::uint32_t done = 0; done < count; done += Job::max_clusters) {
    jobs.push_back({instance, first + done, std::min(Job::max_clusters, count - done),
                    geometry_.offsets_of(instance), first_command, counter});
  }
}

DescriptorSet CullBuffers::descriptor_set(const std::vector<Job>& jobs, std::vector<Binding> more,
                                          VkShaderStageFlags stages) const {
  std::vector<GpuInstance> instances;
  for (const Instance& instance : geometry_.instances) {
    instances.push_back(gpu_instance(geometry_.meshes[instance.mesh], instance.world_from_object));
  }
  std::vector<std::uint32_t> bits;
  if (const Pvs* pvs = asset_.pvs()) bits.assign(pvs->bits.begin(), pvs->bits.end());
  more.insert(more.end(), {{0, frames_},
                           {1, resources_.upload(geometry_.joined(&Mesh::gpu_clusters))},
                           {2, resources_.upload(instances)},
                           {3, resources_.upload(jobs)},
                           {6, resources_.upload(bits)},
                           {7, pvs_offsets_}});
  return resources_.descriptor_set(more, stages);
}

void CullBuffers::set_views(std::span<const View> views) const {
  for (std::size_t v = 0; v < views.size(); ++v) {
    put(frames_, v, gpu_view(views[v]));
    if (asset_.pvs() == nullptr) continue;

    // Each view has its own cell, or none where the test would not be safe.
    const PvsCell cell = find_cell(asset_, views[v]);
    for (std::size_t i = 0; i < geometry_.instances.size(); ++i) {
      PvsOffsets offsets{.first_cluster = first_clusters_[geometry_.instances[i].mesh]};
      const std::uint32_t own = asset_.pvs()->instances[i].first_bit;
      if (cell.state == PvsState::on && own != PvsInstance::never_dropped) {
        offsets.first_bit = static_cast<std::uint32_t>(32 * cell.first_word) + own;
      }
      put(pvs_offsets_, i * views.size() + v, offsets);
    }
  }
}

}  // namespace backcull::vulkan
