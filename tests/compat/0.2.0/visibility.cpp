// A user's program, written against release 0.2.0, that bakes visibility.
#include <backcull/import.hpp>
#include <backcull/pvs.hpp>
#include <backcull/visibility.hpp>

int main() {
  const auto imported = backcull::import_model("model.glb");
  if (!imported) return 1;
  const backcull::PvsOptions options{.effort = 0.01};
  const auto bytes = backcull::bake_model(imported->model, {.pvs = backcull::pvs_baker(options)});
  if (!bytes) return 1;
  const auto asset = backcull::Asset::open_memory(*bytes);
  return asset && asset->pvs() != nullptr ? 0 : 1;
}
