// backcull_meshlets.task culls meshlets and the runs within them, and backcull_meshlets.mesh emits
// what is left. There is no pass before the drawing, and no index buffer.
#include "drawing/ways.hpp"

#include <stdexcept>

namespace backcull::vulkan {
namespace {

/// All meshes' meshlets, with their offsets counted from the start of the joined arrays.
std::vector<Meshlet> joined_meshlets(std::span<const Mesh> meshes) {
  std::vector<Meshlet> meshlets;
  std::uint32_t vertices = 0;
  std::uint32_t bytes = 0;
  for (const Mesh& mesh : meshes) {
    for (Meshlet meshlet : mesh.meshlets) {
      meshlet.vertex_offset += vertices;
      meshlet.triangle_offset += bytes;
      meshlets.push_back(meshlet);
    }
    vertices += static_cast<std::uint32_t>(mesh.meshlet_vertices.size());
    bytes += static_cast<std::uint32_t>(mesh.meshlet_triangles.size());
  }
  return meshlets;
}

/// A meshlet that was baked without runs is its own first run, and its others are empty.
std::vector<GpuCluster> joined_runs(std::span<const Mesh> meshes) {
  std::vector<GpuCluster> runs;
  for (const Mesh& mesh : meshes) {
    runs.insert(runs.end(), mesh.meshlet_runs.begin(), mesh.meshlet_runs.end());
    if (!mesh.meshlet_runs.empty()) continue;
    for (const GpuCluster& whole : mesh.gpu_clusters) runs.insert(runs.end(), {whole, {}, {}, {}});
  }
  return runs;
}

}  // namespace

void check_meshlets(std::span<const Mesh> meshes) {
  for (const Mesh& mesh : meshes) {
    if (mesh.meshlets.size() != mesh.cluster_count) {
      throw std::runtime_error("it has no meshlets: bake it with --preset meshlets");
    }
    for (const Meshlet& meshlet : mesh.meshlets) {
      if (meshlet.vertex_count > 64 || meshlet.triangle_count > 124) {
        throw std::runtime_error(
            "its meshlets are larger than this mesh shader was compiled for: bake it with at most "
            "--max-vertices 64 and --max-triangles 124, or use --way count");
      }
    }
  }
}

Passes draw_meshlets(const Setup& setup, const CullBuffers& culling) {
  Resources& resources = setup.resources;
  const Geometry& geometry = setup.geometry;
  resources.device().require({"taskShader", "meshShader"},
                             "use --way count or --way compact, which draw the same file");

  std::vector<Job> jobs;
  std::vector<std::uint32_t> batch_starts{0};
  for (const Batch& batch : geometry.batches) {
    for (const std::uint32_t instance : batch.instances) culling.add_jobs(jobs, instance);
    batch_starts.push_back(static_cast<std::uint32_t>(jobs.size()));
  }

  const DescriptorSet set =
      culling.descriptor_set(jobs,
                             {{10, resources.upload(joined_runs(geometry.meshes))},
                              {11, resources.upload(joined_meshlets(geometry.meshes))},
                              {12, resources.upload(geometry.joined(&Mesh::meshlet_vertices))},
                              {13, resources.upload(geometry.joined(&Mesh::meshlet_triangles))}},
                             VK_SHADER_STAGE_TASK_BIT_EXT | VK_SHADER_STAGE_MESH_BIT_EXT);
  const std::vector<Pipeline> pipelines =
      setup.batch_pipelines({{VK_SHADER_STAGE_TASK_BIT_EXT, setup.shaders.task},
                             {VK_SHADER_STAGE_MESH_BIT_EXT, setup.shaders.mesh}},
                            set);
  const auto draw_mesh_tasks = reinterpret_cast<PFN_vkCmdDrawMeshTasksEXT>(
      vkGetDeviceProcAddr(resources.device().handle(), "vkCmdDrawMeshTasksEXT"));

  const auto draw = [=](VkCommandBuffer commands) {
    for (std::size_t b = 0; b < pipelines.size(); ++b) {
      const std::uint32_t job_count = batch_starts[b + 1] - batch_starts[b];
      const VkExtent2D groups = workgroups_for(job_count);
      pipelines[b].bind(commands);
      pipelines[b].push(commands, {batch_starts[b], job_count});
      draw_mesh_tasks(commands, groups.width, groups.height, 1);
    }
  };
  return {.draw = draw};
}

}  // namespace backcull::vulkan
