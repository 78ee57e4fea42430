#include "bake/plan.hpp"

#include "console/console.hpp"
#include "platform/file_system.hpp"

#include <backcull/asset.hpp>
#include <backcull/detail/gltf_steps.hpp>
#include <backcull/import.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

namespace backcull::tools {
namespace {

using platform::is_folder;
using platform::place_of;

/// As when a shell expands `-o *.obj`. The writer of glTF looks for itself at what it replaces.
bool holds_model(const Path& output) {
  return platform::is_regular(output) && is_model_path(output.string()) &&
         !detail::names_gltf(output.string()) && !Asset::open(output.string());
}

BakeJob job_for(const Path& model, const Path& output_folder, const BakeRequest& request) {
  std::string name = (request.keep_extension ? model.filename() : model.stem()).string();
  name += extension_of(request.format);
  return {model, output_folder / name};
}

/// It fails when it is read, so it stands in the way of no other job.
bool is_hopeless(const BakeJob& job) {
  const Path name = job.input.extension() == ".gz" ? job.input.stem() : job.input;
  return detail::names_gltf(job.output.string()) && !detail::names_gltf(name.string()) &&
         is_model_path(name.string());
}

/// A baked glTF file is a model too, but not one for the next run to bake.
bool holds_gltf_outputs(const Path& folder, const BakeRequest& request) {
  return request.format != OutputFormat::bcull && !request.output.empty() &&
         place_of(folder) == place_of(request.output);
}

/// Where the models among a folder's entries go, if that is beside them.
std::set<Path> outputs_among(const std::set<Path>& entries, const BakeRequest& request) {
  std::set<Path> outputs;
  for (const Path& entry : entries) {
    const BakeJob job = job_for(entry, entry.parent_path(), request);
    if (job.output != entry && is_model_path(entry.string()) && !is_hopeless(job))
      outputs.insert(job.output);
  }
  return outputs;
}

/// Hidden entries hold version control data and macOS's "._" twins, not models. Links to folders
/// are followed, except back into one of the `open_folders` above this one.
void add_folder(const Path& folder, const Path& output_folder, const BakeRequest& request,
                std::set<Path> open_folders, std::vector<BakeJob>& jobs) {
  if (!open_folders.insert(place_of(folder)).second) return;
  std::vector<Path> listed;
  if (const platform::Fault fault = platform::list_folder(folder, listed); !fault.empty()) {
    jobs.push_back({folder, {}, "cannot list the folder: " + fault});
    return;
  }
  std::set<Path> entries;
  for (Path& entry : listed) {
    if (!entry.filename().string().starts_with('.')) entries.insert(std::move(entry));
  }
  const std::set<Path> outputs = place_of(folder) == place_of(output_folder)
                                     ? outputs_among(entries, request)
                                     : std::set<Path>();
  for (const Path& entry : entries) {
    if (is_folder(entry)) {
      if (!holds_gltf_outputs(entry, request))
        add_folder(entry, output_folder / entry.filename(), request, open_folders, jobs);
    } else if (is_model_path(entry.string()) && !outputs.contains(entry)) {
      jobs.push_back(job_for(entry, output_folder, request));
    }
  }
}

std::vector<BakeJob> list_jobs(const BakeRequest& request) {
  const Path& output = request.output;
  if (format_named_by(request)) return {{request.inputs[0], output}};
  if (output.has_filename() && !is_folder(output)) {
    if (output.extension() == ".bcull" || detail::names_gltf(output.string()) ||
        platform::is_present(output)) {
      throw UsageError("with a folder or several models, -o must name a folder, not " +
                       output.string());
    }
  }
  std::vector<BakeJob> jobs;
  for (const Path& input : request.inputs) {
    if (!is_folder(input)) {
      jobs.push_back(job_for(input, output.empty() ? input.parent_path() : output, request));
      continue;
    }
    const std::size_t before = jobs.size();
    add_folder(input, output.empty() ? input : output, request, {}, jobs);
    if (jobs.size() == before) jobs.push_back({input, {}, "the folder holds no model files"});
  }
  return jobs;
}

/// A model that is named twice for one output is baked once.
void drop_repeats(std::vector<BakeJob>& jobs) {
  std::set<std::pair<Path, Path>> seen;
  std::erase_if(jobs, [&](const BakeJob& job) {
    return !seen.emplace(place_of(job.input), place_of(job.output)).second;
  });
}

void refuse_clashes(std::vector<BakeJob>& jobs, const Path& depfile) {
  std::map<Path, const BakeJob*> readers;
  for (const BakeJob& job : jobs) readers.emplace(place_of(job.input), &job);
  std::map<Path, BakeJob*> writers;
  for (BakeJob& job : jobs) {
    if (job.output.empty() || is_hopeless(job)) continue;
    const Path output = place_of(job.output);
    BakeJob& first = *writers.emplace(output, &job).first->second;
    if (const auto reader = readers.find(output); reader != readers.end()) {
      job.refusal = "refusing to overwrite the input " + reader->second->input.string();
      if (detail::names_gltf(job.output.string())) job.refusal += "; name another output with -o";
    } else if (holds_model(platform::resolved(job.output))) {
      job.refusal = "refusing to overwrite the model " + job.output.string();
    } else if (&first != &job) {
      const bool same_name = first.input.filename() == job.input.filename();
      job.refusal = first.refusal =
          fmt::format("{} and {} would share the output {}; {}", first.input.string(),
                      job.input.string(), job.output.string(),
                      same_name ? "bake the folder that holds both, or rename one"
                                : "rename one, or use --keep-extension");
    }
  }
  if (depfile.empty()) return;
  for (BakeJob& job : jobs) {
    const std::string binary = detail::binary_beside(job.output.string());
    if (!binary.empty()) writers.emplace(place_of(binary), &job);
  }
  if (readers.contains(place_of(depfile)) || writers.contains(place_of(depfile))) {
    throw UsageError("--depfile would overwrite the input or output " + depfile.string());
  }
}

}  // namespace

std::string_view extension_of(OutputFormat format) {
  constexpr std::array extensions{".bcull", ".glb", ".gltf"};
  return extensions[static_cast<std::size_t>(format)];
}

std::optional<OutputFormat> format_named_by(const BakeRequest& request) {
  const Path& output = request.output;
  if (!output.has_filename() || is_folder(output) || request.inputs.size() != 1 ||
      is_folder(request.inputs[0])) {
    return std::nullopt;
  }
  if (!detail::names_gltf(output.string())) return OutputFormat::bcull;
  return detail::binary_beside(output.string()).empty() ? OutputFormat::glb : OutputFormat::gltf;
}

std::vector<BakeJob> plan_jobs(const BakeRequest& request) {
  std::vector<BakeJob> jobs = list_jobs(request);
  drop_repeats(jobs);
  refuse_clashes(jobs, request.depfile);
  return jobs;
}

}  // namespace backcull::tools
