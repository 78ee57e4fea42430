#include "bake/job.hpp"

#include "bake/depfile.hpp"
#include "bake/isolated_import.hpp"
#include "bake/stamp.hpp"
#include "failure.hpp"
#include "files/files.hpp"
#include "measure/contents.hpp"
#include "platform/file_system.hpp"
#include "stopwatch.hpp"

#include <tbb/parallel_invoke.h>

#include <algorithm>

namespace backcull::tools {
namespace {

// About twice the peaks measured on scans, CAD models and game assets.
constexpr std::uint64_t import_bytes_per_source_byte = 20;
constexpr std::uint64_t bake_bytes_per_triangle = 250;
constexpr std::uint64_t bake_bytes_per_vertex_value = 16;
constexpr std::uint64_t pvs_bytes_per_placed_triangle = 800;
constexpr std::uint64_t gltf_bytes_per_source_byte = 4;
constexpr std::uint64_t pvs_bytes = 200 << 20;

/// Of the progress bar's length for one job.
constexpr double import_part = 0.3;
constexpr double import_part_with_pvs = 0.01;

std::uint64_t pvs_memory(const Model& model) {
  std::uint64_t bytes = pvs_bytes;
  for (const ModelInstance& instance : model.instances) {
    bytes += model.meshes[instance.mesh].indices.size() / 3 * pvs_bytes_per_placed_triangle;
  }
  return bytes;
}

std::uint64_t bake_memory(const Model& model, bool pvs) {
  std::uint64_t bytes = pvs ? pvs_memory(model) : 0;
  for (const ModelMesh& mesh : model.meshes) {
    std::uint64_t values = mesh.positions.size() + 2 * mesh.skin.weights.size();
    for (const ModelAttribute& attribute : mesh.attributes) values += attribute.values.size();
    bytes +=
        mesh.indices.size() / 3 * bake_bytes_per_triangle + values * bake_bytes_per_vertex_value;
  }
  return bytes;
}

void set_time(const Path& output, platform::FileTime time) {
  check_fault(output, "set its time", platform::set_time_written(output, time));
}

/// Make and Ninja would run the command for ever if a skipped output stayed older than its inputs.
void catch_up_with(std::span<const Path> dependencies, const Path& output) {
  const auto written = platform::time_written(output);
  if (std::any_of(dependencies.begin(), dependencies.end(),
                  [&](const Path& file) { return platform::time_written(file) > written; })) {
    set_time(output, std::chrono::system_clock::now());
  }
}

class JobRunner {
 public:
  JobRunner(const Batch& batch, const std::function<void(double)>& progress, JobResult& result)
      : batch_(batch),
        request_(batch.request),
        job_(result.job),
        to_gltf_(detail::names_gltf(job_.output.string())),
        progress_(progress),
        result_(result) {}

  Status run() {
    if (!job_.refusal.empty()) throw std::runtime_error(job_.refusal);
    depend_on({job_.input});
    const Stamp previous = request_.force ? Stamp{} : read_previous_output();
    if (!previous.hash.empty()) {
      if (auto sources = unchanged_sources(previous, job_.input, request_)) {
        depend_on(std::move(*sources));
        return skip();
      }
    }

    const std::uint64_t source_bytes = model_bytes(job_.input.string());
    MemoryBudget::Reservation memory(batch_.memory, source_bytes * import_bytes_per_source_byte);
    detail::ImportedGltf imported = read_model();
    result_.warnings = std::move(imported.warnings);
    result_.notes = std::move(imported.notes);
    depend_on({imported.files_read.begin(), imported.files_read.end()});
    const Stamp stamp = make_stamp(job_.input, imported, request_);
    const Status status = stamp.hash == previous.hash ? skip() : Status::baked;
    if (status == Status::baked) {
      memory.resize(bake_memory(imported.model, request_.options.pvs != nullptr) +
                    (to_gltf_ ? source_bytes * gltf_bytes_per_source_byte : 0));
      if (request_.options.pvs) comment_on_visibility(imported);
      bake(imported, stamp);
    }
    if (const auto changed = changed_since_read(imported)) leave_out_of_date(*changed);
    return status;
  }

 private:
  void depend_on(std::vector<Path> files) {
    files.insert(files.end(), request_.settings_files.begin(), request_.settings_files.end());
    check_replaceable(job_.output, files);
    // Before anything is written: an output without its rule would pass for up to date.
    if (!request_.depfile.empty()) check_spelling(job_.output, files);
    result_.dependencies = std::move(files);
  }

  /// A missing, damaged or foreign output has no stamp, and so is replaced.
  Stamp read_previous_output() {
    if (!to_gltf_) return read_stamp(Asset::open(job_.output.string()));
    const auto opened = detail::open_intact_gltf(job_.output.string(), job_.input.string());
    if (!opened) return {};
    Stamp stamp = read_stamp(Asset::open_memory(opened->cull_data));
    result_.contents.bytes = opened->file_bytes;
    result_.contents.instances = opened->instances;
    return stamp;
  }

  Stamp read_stamp(const Result<Asset>& asset) {
    if (!asset) return {};
    result_.contents = contents_of(*asset);
    return recorded_stamp(*asset);
  }

  /// For a .bcull file, the list of primitives stays empty.
  detail::ImportedGltf read_model() const {
    const std::string path = job_.input.string();
    if (!to_gltf_) {
      return {
          value_or_throw(import_isolated(path, request_.import_limits, request_.import_options))};
    }
    return value_or_throw(import_gltf_isolated(
        path, request_.import_limits, request_.import_options, request_.options.keep_order));
  }

  Status skip() {
    if (!request_.depfile.empty()) catch_up_with(result_.dependencies, job_.output);
    return Status::skipped;
  }

  /// The stamp makes the next `bake` notice, but Make and Ninja go by times.
  void leave_out_of_date(const Path& changed) {
    result_.warnings.push_back(changed.string() + " changed during the bake; bake again");
    const std::optional<platform::FileTime> saved = platform::time_written(changed);
    if (saved && platform::is_regular(job_.output))
      set_time(job_.output, *saved - std::chrono::seconds(2));
  }

  void comment_on_visibility(const ImportedModel& imported) {
    for (std::string& note : pvs_notes(imported.model, request_.options)) {
      result_.notes.push_back(std::move(note));
    }
    for (const std::string& file : imported.files_missing) {
      result_.warnings.push_back(file + " is missing, so any material in it counts as opaque");
    }
  }

  void bake(const detail::ImportedGltf& imported, const Stamp& stamp) {
    const Model& model = imported.model;
    BakeOptions options = request_.options;
    record_stamp(stamp, job_.input, options);
    options.geometry |= to_gltf_;
    options.threads = 0;  // Those of the batch.
    options.progress = [&](double fraction) {
      const double start = options.pvs ? import_part_with_pvs : import_part;
      progress_(start + (1 - start) * fraction);
      return true;
    };
    detail::WrittenGltf baked;
    const auto bake_it = [&] {
      baked = to_gltf_ ? value_or_throw(detail::write_gltf(imported, job_.output.string(), options))
                       : detail::WrittenGltf{.asset = value_or_throw(bake_model(model, options))};
    };
    std::optional<std::string> inside_out;
    batch_.compute([&] {
      tbb::parallel_invoke(bake_it, [&] { inside_out = inside_out_warning(model, options); });
      const Asset asset = value_or_throw(Asset::open_memory(baked.asset));
      result_.contents = contents_of(asset);
      if ((request_.json || !request_.quiet) && !asset.instances().empty())
        result_.savings = expected_savings(asset, options);
    });
    std::ranges::move(baked.warnings, std::back_inserter(result_.warnings));
    std::ranges::move(baked.notes, std::back_inserter(result_.notes));
    if (inside_out) result_.warnings.push_back(std::move(*inside_out));
    if (auto sums = weight_sum_warning(model, options))
      result_.warnings.push_back(std::move(*sums));
    if (to_gltf_) {
      result_.contents.bytes = baked.file_bytes;
    } else {
      write_output(job_.output, baked.asset);
    }
  }

  const Batch& batch_;
  const BakeRequest& request_;
  const BakeJob& job_;
  bool to_gltf_;
  const std::function<void(double)>& progress_;
  JobResult& result_;
};

}  // namespace

JobResult run_job(const BakeJob& job, const Batch& batch,
                  const std::function<void(double)>& progress) {
  const Stopwatch stopwatch;
  JobResult result{job};
  progress(0);
  try {
    result.status = JobRunner(batch, progress, result).run();
    if (!batch.request.depfile.empty()) {
      if (auto warning = spelling_warning(result)) result.warnings.push_back(std::move(*warning));
    }
  } catch (const std::bad_alloc&) {
    result.error = "out of memory";
  } catch (const std::exception& error) {
    result.error = error.what();
  }
  if (result.status == Status::failed && !result.error.starts_with(job.input.string() + ":")) {
    result.error = job.input.string() + ": " + result.error;
  }
  result.seconds = stopwatch.seconds();
  progress(1);
  return result;
}

}  // namespace backcull::tools
