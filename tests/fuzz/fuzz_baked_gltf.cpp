// Fuzzes opening a baked glTF file, and baking a glTF file into one.
#include <cstdint>
#include <optional>
#include <string>

#include "failure.hpp"
#include "fuzz/use_asset.hpp"
#include "steps.hpp"

namespace backcull::test {
namespace {

using exporting::SourceFile;
using importing::ImportContext;

/// As it is, nearly all cull data stops at a checksum. Sealed, it reaches what lies behind.
std::string sealed(std::string bytes) {
  const std::size_t start = bytes.find(exporting::bcull_magic);
  if (start == std::string::npos || bytes.size() - start < sizeof(file::Header)) return bytes;
  const auto size =
      importing::load<std::uint64_t>(&bytes[start + offsetof(file::Header, file_size)]);
  if (size <= bytes.size() - start)
    file::seal(std::as_writable_bytes(std::span(&bytes[start], size)));
  return bytes;
}

/// Nothing if the file is refused.
template <class Step>
auto attempt(std::string bytes, const Step& step) {
  ImportContext context("model.glb", importing::Reach::own_code);
  using Value = std::invoke_result_t<Step, SourceFile&>;
  try {
    SourceFile source(std::move(bytes), context);
    return std::optional<Value>(step(source));
  } catch (const Failure& refusal) {
    expect(!refusal.error().message.empty(), "a refusal has a cause");
  } catch (const nlohmann::json::exception&) {
    // The JSON is malformed where the bake would add to it. The public calls make this an error.
  }
  return std::optional<Value>();
}

std::optional<detail::OpenedGltf> open_and_use(std::string bytes) {
  auto opened = attempt(std::move(bytes), exporting::open_primitives);
  if (!opened) return opened;
  const Result<Asset> asset = Asset::open_memory(opened->asset);
  expect(static_cast<bool>(asset), "what was opened is a sound asset");
  use_asset(*asset);
  return opened;
}

void bake_and_open(const std::string& bytes) {
  const auto imported = attempt(bytes, [](SourceFile& source) {
    return exporting::import_primitives(source, KeepOrder::blended);
  });
  constexpr std::size_t most = 2000;  // More would only slow the search.
  if (!imported || imported->model.instances.size() > most ||
      std::ranges::any_of(imported->model.meshes,
                          [](const ModelMesh& mesh) { return mesh.indices.size() > most; })) {
    return;
  }
  const auto baked = attempt(bytes, [&](SourceFile& source) {
    std::string file;
    exporting::bake_primitives(
        source, *imported, "out/baked.glb",
        {.meshlets = bytes.size() % 2 == 0, .threads = 1, .draw_cost = 0},
        [&](const exporting::Output& output) { file = output.head + output.rest.joined(); });
    return file;
  });
  if (!baked) return;
  const auto opened = open_and_use(*baked);
  expect(opened && !opened->stale, "a baked file opens, and its cull data fits it");
}

}  // namespace
}  // namespace backcull::test

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace backcull::test;
  const std::string bytes(data, data + size);
  open_and_use(sealed(bytes));
  bake_and_open(bytes);
  return 0;
}
