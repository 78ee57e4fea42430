#include "renderer/gpu_culler.hpp"

#include <backcull/gpu.hpp>

#include <algorithm>
#include <limits>
#include <stdexcept>
#include <string>

namespace backcull::example {
namespace {

constexpr const char* shader_text =
#include "cull_shader.inc"
    ;

constexpr std::uint32_t job_clusters = 64;
constexpr std::size_t jobs_per_row = 1024;

/// As the shader declares it.
struct BackcullJob {
  std::uint32_t instance;
  std::uint32_t first_cluster;
  std::uint32_t cluster_count;
  BufferOffsets offsets;
  std::uint32_t first_command;
  std::uint32_t counter;
  std::uint32_t unused;
};

/// The jobs of a scene, and the room that their commands need.
class JobList {
 public:
  explicit JobList(CommandLayout layout) : layout_(layout) {}

  const std::vector<BackcullJob>& jobs() const { return jobs_; }
  std::uint32_t command_count() const { return command_count_; }

  void start_batch() { batch_start_ = jobs_.size(); }

  /// Splits `whole`, which has all the clusters of an instance.
  void add(const BackcullJob& whole) {
    for (std::uint32_t done = 0; done < whole.cluster_count; done += job_clusters) {
      const auto own = static_cast<std::uint32_t>(jobs_.size());
      BackcullJob& job = jobs_.emplace_back(whole);
      job.first_cluster += done;
      job.cluster_count = std::min(job_clusters, whole.cluster_count - done);
      job.first_command = command_count_;
      job.counter = own;
      if (layout_ == CommandLayout::compact) {
        job.first_command = jobs_[batch_start_].first_command;
        job.counter = jobs_[batch_start_].counter;
      }
      command_count_ += (job.cluster_count + 1) / 2;  // At worst, every other cluster is kept.
      if (command_count_ > std::numeric_limits<GLint>::max() / sizeof(DrawCommand)) {
        throw std::runtime_error("too many clusters to cull on the GPU");
      }
    }
  }

 private:
  CommandLayout layout_;
  std::vector<BackcullJob> jobs_;
  std::size_t batch_start_ = 0;
  std::uint32_t command_count_ = 0;
};

Program make_program(bool with_pvs) {
  std::string text = shader_text;
  if (with_pvs) text.insert(text.find('\n', text.find("#version")) + 1, "#define BACKCULL_PVS\n");
  return link_program({{GL_COMPUTE_SHADER, text.c_str()}});
}

void zero(const Buffer& buffer) {
  glClearNamedBufferData(buffer.id(), GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT, nullptr);
}

}  // namespace

GpuCuller::GpuCuller(std::span<const Mesh> meshes, std::span<const Instance> instances,
                     std::span<const BufferOffsets> offsets, CommandLayout layout)
    : pvs_(meshes.empty() ? nullptr : meshes.front().pvs),
      program_(make_program(pvs_ != nullptr)),
      view_(make_buffer(nullptr, sizeof(GpuView), GL_STREAM_DRAW)) {
  std::vector<GpuCluster> clusters;
  std::vector<std::uint32_t> first_clusters;
  for (const Mesh& mesh : meshes) {
    if (mesh.gpu_clusters.size() != mesh.cluster_count) {
      throw std::runtime_error("it was baked without GPU records, which culling on the GPU needs");
    }
    first_clusters.push_back(static_cast<std::uint32_t>(clusters.size()));
    clusters.insert(clusters.end(), mesh.gpu_clusters.begin(), mesh.gpu_clusters.end());
  }
  std::vector<GpuInstance> placed;
  for (const Instance& instance : instances) {
    placed.push_back(gpu_instance(meshes[instance.mesh], instance.world_from_object));
    pvs_offsets_.push_back({PvsInstance::never_dropped, first_clusters[instance.mesh]});
  }
  if (pvs_ != nullptr) {
    pvs_bits_ = make_buffer(pvs_->bits.data(), pvs_->bits.size_bytes(), GL_STATIC_DRAW);
    pvs_offsets_buffer_ =
        make_buffer(nullptr, std::span(pvs_offsets_).size_bytes(), GL_STREAM_DRAW);
  }

  JobList list(layout);
  for (const bool double_sided : {false, true}) {
    for (const bool mirrored : {false, true}) {
      const std::size_t first = list.command_count();
      list.start_batch();
      for (std::uint32_t i = 0; i < instances.size(); ++i) {
        const Mesh& mesh = meshes[instances[i].mesh];
        if (mesh.double_sided != double_sided || placed[i].mirrored() != mirrored) continue;
        list.add({i, first_clusters[instances[i].mesh], mesh.cluster_count, offsets[i]});
      }
      batches_.push_back(
          {0, first * sizeof(DrawCommand), list.command_count() - first, mirrored, double_sided});
    }
  }
  job_count_ = list.jobs().size();
  command_count_ = list.command_count();

  clusters_ = make_buffer(clusters);
  instances_ = make_buffer(placed);
  jobs_ = make_buffer(list.jobs());
  commands_ = make_buffer(nullptr, command_count_ * sizeof(DrawCommand), GL_DYNAMIC_COPY);
  counts_ = make_buffer(nullptr, job_count_ * sizeof(GLuint), GL_DYNAMIC_COPY);
  for (IndirectBatch& batch : batches_) batch.buffer = commands_.id();
  check_gl("uploading the clusters");
}

void GpuCuller::upload_cells(const View& view, const Scene* scene) {
  PvsCell cell;
  for (std::size_t i = 0; i < pvs_offsets_.size(); ++i) {
    const std::size_t in_model = i % pvs_->instances.size();
    if (in_model == 0 && scene != nullptr) cell = scene->find_cell(view, i);
    const std::uint32_t own = pvs_->instances[in_model].first_bit;
    const bool applies = cell.state == PvsState::on && own != PvsInstance::never_dropped;
    pvs_offsets_[i].first_bit = applies ? static_cast<std::uint32_t>(32 * cell.first_word) + own
                                        : PvsInstance::never_dropped;
  }
  glNamedBufferSubData(pvs_offsets_buffer_.id(), 0,
                       static_cast<GLsizeiptr>(std::span(pvs_offsets_).size_bytes()),
                       pvs_offsets_.data());
  const std::array storage{pvs_bits_.id(), pvs_offsets_buffer_.id()};
  glBindBuffersBase(GL_SHADER_STORAGE_BUFFER, 6, storage.size(), storage.data());
}

std::span<const IndirectBatch> GpuCuller::cull(const View& view, const Scene* scene) {
  if (job_count_ == 0) return {};
  if (pvs_ != nullptr) upload_cells(view, scene);
  const GpuView frame = gpu_view(view);
  glNamedBufferSubData(view_.id(), 0, sizeof frame, &frame);
  zero(counts_);
  zero(commands_);  // OpenGL 4.5 cannot take the number of draws from a buffer.

  glUseProgram(program_.id());
  glBindBufferBase(GL_UNIFORM_BUFFER, 0, view_.id());
  const std::array storage{clusters_.id(), instances_.id(), jobs_.id(), commands_.id(),
                           counts_.id()};
  glBindBuffersBase(GL_SHADER_STORAGE_BUFFER, 1, storage.size(), storage.data());
  glDispatchCompute(static_cast<GLuint>(std::min(job_count_, jobs_per_row)),
                    static_cast<GLuint>((job_count_ + jobs_per_row - 1) / jobs_per_row), 1);
  glMemoryBarrier(GL_COMMAND_BARRIER_BIT | GL_BUFFER_UPDATE_BARRIER_BIT);
  return batches_;
}

std::vector<DrawCommand> GpuCuller::read_commands() const {
  std::vector<DrawCommand> commands(command_count_);
  const auto bytes = static_cast<GLsizeiptr>(std::span(commands).size_bytes());
  glGetNamedBufferSubData(commands_.id(), 0, bytes, commands.data());
  check_gl("culling");
  std::erase_if(commands, [](const DrawCommand& command) { return command.index_count == 0; });
  return commands;
}

}  // namespace backcull::example
