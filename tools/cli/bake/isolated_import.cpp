#include "bake/isolated_import.hpp"

#include <cereal/archives/binary.hpp>
#include <cereal/types/array.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>

#include <algorithm>
#include <cstdlib>
#include <sstream>

#include "child_process.hpp"
#include "machine_memory.hpp"
#include "platform/file_system.hpp"

namespace backcull {

// cereal finds these by argument-dependent lookup.
template <class Archive>
void serialize(Archive& archive, ModelAttribute& attribute) {
  archive(attribute.semantic, attribute.set, attribute.components, attribute.values);
}

template <class Archive>
void serialize(Archive& archive, ModelJoint& joint) {
  archive(joint.name, joint.joint_from_object.elements);
}

template <class Archive>
void serialize(Archive& archive, ModelMesh& mesh) {
  archive(mesh.name, mesh.material, mesh.positions, mesh.indices, mesh.attributes,
          mesh.skin.influences, mesh.skin.joint_indices, mesh.skin.weights, mesh.skin.joints,
          mesh.double_sided, mesh.deforming, mesh.morph_weights, mesh.see_through, mesh.blended);
}

template <class Archive>
void serialize(Archive& archive, ModelInstance& instance) {
  archive(instance.name, instance.mesh, instance.world_from_object.elements, instance.motion);
}

template <class Archive>
void serialize(Archive& archive, ImportedModel& imported) {
  archive(imported.model.meshes, imported.model.instances, imported.warnings, imported.files_read,
          imported.files_missing, imported.notes, imported.file_hashes);
}

namespace detail {

template <class Archive>
void serialize(Archive& archive, GltfPrimitive& place) {
  archive(place.mesh, place.primitive, place.model_mesh);
}

template <class Archive>
void serialize(Archive& archive, ImportedGltf& imported) {
  archive(static_cast<ImportedModel&>(imported), imported.primitives);
}

template <class Archive>
void serialize(Archive& archive, OpenedGltf& opened) {
  std::uint64_t size = opened.asset.size();
  archive(size, opened.file_bytes, opened.warnings, opened.stale);
  opened.asset.resize(size);
  archive(cereal::binary_data(opened.asset.data(), size));
}

}  // namespace detail
}  // namespace backcull

namespace backcull::tools {
namespace {

constexpr std::string_view child_flag = "--import-child";
constexpr std::uint64_t mebibyte = 1 << 20;

/// What the child is to call.
enum class Task : char { import_model = 'm', import_gltf = 'g', open_gltf = 'o' };

template <class Value>
std::string encode(const Result<Value>& result) {
  std::ostringstream stream;
  cereal::BinaryOutputArchive archive(stream);
  archive(static_cast<bool>(result));
  if (result) {
    archive(*result);
  } else {
    archive(result.error().code, result.error().message);
  }
  return std::move(stream).str();
}

// Throws cereal::Exception if the answer is cut short.
template <class Value>
Result<Value> decode(std::string answer) {
  std::istringstream stream(std::move(answer));
  cereal::BinaryInputArchive archive(stream);
  bool succeeded = false;
  archive(succeeded);
  if (!succeeded) {
    Error error;
    archive(error.code, error.message);
    return error;
  }
  Value value;
  archive(value);
  return value;
}

ImportLimits with_defaults(ImportLimits limits, std::string_view path) {
  const std::uint64_t size = model_bytes(path);
  if (limits.time.count() <= 0) limits.time = std::chrono::seconds(60 + size / mebibyte);
  if (limits.memory == 0) limits.memory = std::min(4096 * mebibyte + 200 * size, physical_memory());
  return limits;
}

Error error_in(std::string_view path, ErrorCode code, const std::string& cause) {
  std::string name(path);
  std::replace_if(
      name.begin(), name.end(), [](unsigned char c) { return c < ' ' || c == 0x7F; }, '?');
  return {code, name + ": " + cause};
}

Error out_of_memory(std::string_view path, const ImportLimits& limits) {
  return error_in(path, ErrorCode::out_of_memory,
                  "the importer ran out of memory (its limit is " +
                      std::to_string(limits.memory / mebibyte) + " MiB)");
}

template <class Value>
Result<Value> interpret(ChildOutcome outcome, std::string_view path, const ImportLimits& limits) {
  if (outcome.end == ChildEnd::out_of_memory) return out_of_memory(path, limits);
  if (outcome.end == ChildEnd::timed_out) {
    std::ostringstream cause;
    cause << "the importer was stopped at its time limit of "
          << std::chrono::duration<double>(limits.time).count() << " s";
    return error_in(path, ErrorCode::bad_model, cause.str());
  }
  if (outcome.end == ChildEnd::killed) {
    return error_in(path, ErrorCode::out_of_memory,
                    "the importer was killed, perhaps for lack of memory");
  }
  if (outcome.end == ChildEnd::crashed) {
    return error_in(path, ErrorCode::bad_model,
                    "the importer crashed (" + outcome.crash +
                        "): the file is damaged, or uses something that its reader lacks");
  }
  Result<Value> result = decode<Value>(std::move(outcome.answer));
  if (!result && result.error().code == ErrorCode::out_of_memory)
    return out_of_memory(path, limits);
  return result;
}

template <class Value>
Result<Value> run_isolated(Task task, std::string_view path, const ImportLimits& limits,
                           const ImportOptions& options = {}, KeepOrder keep_order = {}) {
  const ImportLimits chosen = with_defaults(limits, path);
  try {
    const std::string settings{static_cast<char>(task), options.convert_fbx ? '1' : '0',
                               static_cast<char>('0' + static_cast<int>(keep_order))};
    std::vector<std::string> arguments{std::string(child_flag), std::to_string(chosen.memory),
                                       settings, std::string(path)};
    arguments.insert(arguments.end(), options.movable.begin(), options.movable.end());
    return interpret<Value>(run_child(arguments, chosen.time, chosen.memory), path, chosen);
  } catch (const ChildFailure& failure) {
    return error_in(path, ErrorCode::io, std::string("cannot run the importer: ") + failure.what());
  } catch (const std::bad_alloc&) {
    return out_of_memory(path, chosen);
  } catch (const std::exception&) {
    return error_in(path, ErrorCode::bad_model, "the importer crashed before it had answered");
  }
}

std::string run_task(std::string_view settings, std::string_view path,
                     std::vector<std::string> movable) {
  const ImportOptions options{.convert_fbx = settings.at(1) == '1', .movable = std::move(movable)};
  const auto task = static_cast<Task>(settings[0]);
  if (task == Task::import_model) return encode(import_model(path, options));
  if (task == Task::open_gltf) return encode(detail::open_gltf(path));
  return encode(detail::import_gltf(path, options, static_cast<KeepOrder>(settings.at(2) - '0')));
}

}  // namespace

std::uint64_t model_bytes(std::string_view path) {
  return platform::status_of(path).size +
         platform::status_of(Path(path).with_extension(".bin")).size;
}

Result<ImportedModel> import_isolated(std::string_view path, const ImportLimits& limits,
                                      const ImportOptions& options) {
  return run_isolated<ImportedModel>(Task::import_model, path, limits, options);
}

Result<detail::ImportedGltf> import_gltf_isolated(std::string_view path, const ImportLimits& limits,
                                                  const ImportOptions& options,
                                                  KeepOrder keep_order) {
  return run_isolated<detail::ImportedGltf>(Task::import_gltf, path, limits, options, keep_order);
}

Result<detail::OpenedGltf> open_gltf_isolated(std::string_view path) {
  return run_isolated<detail::OpenedGltf>(Task::open_gltf, path, {});
}

std::optional<int> run_import_child(int argc, char** argv) {
  if (argc < 5 || argv[1] != child_flag) return std::nullopt;
  confine_child(std::strtoull(argv[2], nullptr, 10));
  std::string answer;
  try {
    answer = run_task(argv[3], argv[4], {argv + 5, argv + argc});
  } catch (const std::exception&) {
    // Writing to a string fails only for lack of memory.
    answer = encode<bool>(Error{ErrorCode::out_of_memory, {}});
  }
  return send_answer(answer) ? EXIT_SUCCESS : EXIT_FAILURE;
}

}  // namespace backcull::tools
