// Running Assimp: the files it sees, its settings and its log. None of its post-processing is used,
// since several steps move or drop geometry.
#include <assimp/BaseImporter.h>
#include <assimp/MemoryIOWrapper.h>
#include <assimp/config.h>
#include <assimp/importerdesc.h>
#include <assimp/scene.h>
#include <assimp/DefaultLogger.hpp>
#include <assimp/IOSystem.hpp>
#include <assimp/Importer.hpp>

#include <algorithm>
#include <map>
#include <mutex>
#include <new>

#include "assimp/assimp_deformation.hpp"
#include "assimp/assimp_mending.hpp"
#include "assimp/assimp_scene.hpp"
#include "readers.hpp"
#include "refusal.hpp"
#include "text/text.hpp"

namespace backcull::importing {
namespace {

// The base class divides by the size of an element, and readers that take a whole file as one
// element pass 0 for an empty file.
class Stream final : public Assimp::MemoryIOStream {
 public:
  explicit Stream(const std::string& bytes)
      : MemoryIOStream(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()) {}

  std::size_t Read(void* target, std::size_t size, std::size_t count) override {
    return size == 0 ? 0 : MemoryIOStream::Read(target, size, count);
  }
};

// Serves regular files from memory, and records them in the context.
class Files final : public Assimp::IOSystem {
 public:
  Files(std::string model_bytes, ImportContext& context) : context_(context) {
    contents_.emplace(context.path(), std::move(model_bytes));
  }

  bool Exists(const char* path) const override {
    return path == context_.path() || context_.depend_on(path);
  }
  char getOsSeparator() const override { return '/'; }
  void Close(Assimp::IOStream* stream) override { delete stream; }

  Assimp::IOStream* Open(const char* path, const char* /*mode*/) override {
    if (!contents_.contains(path)) {
      if (!context_.depend_on(path)) return nullptr;
      contents_.emplace(path, context_.read_file(path));
    }
    return new Stream(contents_.at(path));
  }

  // A model may be several files, as Unreal's and LightWave's are.
  std::string_view deformation(std::string_view model_extension) const {
    for (const auto& [path, bytes] : contents_) {
      const std::string_view own = std::string_view(path).substr(path.rfind('.') + 1);
      const std::string_view found =
          unreported_deformation(path, path == context_.path() ? model_extension : own, bytes);
      if (!found.empty()) return found;
    }
    return {};
  }

 private:
  ImportContext& context_;
  std::map<std::string, std::string> contents_;
};

// Assimp reports dropped faces only to its one global logger. This one hands each message to the
// import that is running on the thread.
class Log final : public Assimp::Logger {
 public:
  class Capture {
   public:
    explicit Capture(ImportContext& context) {
      static std::once_flag once;
      std::call_once(once, [] {
        // An application that has its own logger keeps it.
        if (Assimp::DefaultLogger::isNullLogger()) Assimp::DefaultLogger::set(new Log);
      });
      context_ = &context;
    }
    Capture(const Capture&) = delete;
    ~Capture() { context_ = nullptr; }
  };

  bool attachStream(Assimp::LogStream* /*stream*/, unsigned /*severity*/) override { return false; }
  bool detachStream(Assimp::LogStream* /*stream*/, unsigned /*severity*/) override { return false; }

 private:
  static bool concerns_geometry(std::string_view message) {
    const std::string text = lower_case(message);
    const auto has = [&text](const char* word) { return text.find(word) != std::string::npos; };
    if (has("textur") || has("material") || has("anim") || has("bone") || has("customdata") ||
        has("uv "))
      return false;
    return has(" face") || has("polygon") || has("triang") || has("vertex") || has("vertices") ||
           has("index") || has("indices") || has("geometr") || has("eof") || has("end of file") ||
           has("chunk overflow");
  }

  void OnWarn(const char* message) override {
    if (context_ && concerns_geometry(message))
      context_->warn(concat("Assimp: ", one_line(message)));
  }
  void OnError(const char* message) override { OnWarn(message); }
  void OnInfo(const char* /*message*/) override {}
  void OnDebug(const char* /*message*/) override {}
  void OnVerboseDebug(const char* /*message*/) override {}

  static inline thread_local ImportContext* context_ = nullptr;
};

}  // namespace

SourceModel read_with_assimp(std::string_view extension, std::string bytes,
                             ImportContext& context) {
  if (context.sandboxed()) fail("the format needs Assimp");
  mend_for_assimp(extension, bytes);
  const Log::Capture capture(context);
  Assimp::Importer importer;
  auto* files = new Files(std::move(bytes), context);
  importer.SetIOHandler(files);
  // Without this, a file that has only nodes gets a made-up mesh that pictures them.
  importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
  // As read_collada() names things, which a test compares with this.
  importer.SetPropertyBool(AI_CONFIG_IMPORT_COLLADA_USE_COLLADA_NAMES, true);

  const aiScene* scene = importer.ReadFile(context.path(), 0);
  if (!scene) {
    const std::string_view cause = without_padding(importer.GetErrorString());
    if (cause.find("bad_alloc") != std::string_view::npos) throw std::bad_alloc();
    fail(cause.empty() ? "Assimp cannot read it" : one_line(cause));
  }
  SourceModel model = convert_scene(*scene, context);
  const std::string_view cause = files->deformation(extension);
  if (!cause.empty() && !std::ranges::all_of(model.meshes, &SourceMesh::deforming)) {
    context.note(concat("the file has ", cause,
                        ", so all its meshes count as deforming; only their stored pose is read"));
    for (SourceMesh& mesh : model.meshes) mesh.deforming = true;
  }
  return model;
}

bool assimp_reads(const std::string& extension) {
  return !extension.empty() && Assimp::Importer().IsExtensionSupported("." + extension);
}

std::string assimp_guess_extension(std::string_view bytes, ImportContext& context) {
  constexpr std::size_t signature_bytes = 4096;
  const Assimp::Importer importer;
  Files files(std::string(bytes.substr(0, signature_bytes)), context);
  for (std::size_t i = 0; i < importer.GetImporterCount(); ++i) {
    if (!importer.GetImporter(i)->CanRead(context.path(), &files, true)) continue;
    const std::string extensions = importer.GetImporterInfo(i)->mFileExtensions;
    return extensions.substr(0, extensions.find(' '));
  }
  return {};
}

}  // namespace backcull::importing
