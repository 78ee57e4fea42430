#include "tests/import/support/importing.hpp"

#include "formats/src/affine.hpp"
#include "tests/fuzz/check_model.hpp"
#include "tests/support/files.hpp"
#include "tests/support/matrices.hpp"

namespace backcull::test {
namespace {

// Calls `visit` with the corners of each placed triangle, counter-clockwise in front.
template <class Visit>
void for_each_triangle(const Model& model, Visit visit) {
  for (const ModelInstance& instance : model.instances) {
    const Matrix4& m = instance.world_from_object;
    const auto column = [&m](std::size_t k) { return Vector3{m(0, k), m(1, k), m(2, k)}; };
    const bool mirrored = dot(cross(column(0), column(1)), column(2)) < 0;
    const std::vector<float> p = corner_positions(model.meshes[instance.mesh]);
    const auto corner = [&](std::size_t i) {
      return transform_point(m, {p[i], p[i + 1], p[i + 2]});
    };
    for (std::size_t i = 0; i < p.size(); i += 9) {
      visit(corner(i), corner(i + (mirrored ? 6 : 3)), corner(i + (mirrored ? 3 : 6)));
    }
  }
}

Vector3 minus(const Vector3& a, const Vector3& b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

std::vector<float> in_index_order(const ModelMesh& mesh, const std::vector<float>& values,
                                  std::size_t width) {
  std::vector<float> ordered;
  for (const std::size_t vertex : mesh.indices) {
    for (std::size_t k = 0; k < width; ++k) ordered.push_back(values[vertex * width + k]);
  }
  return ordered;
}

ImportedModel checked(Result<ImportedModel> result) {
  if (!result) throw std::runtime_error(result.error().message);
  check_model(result->model);
  return *std::move(result);
}

std::string describe(const Measures& m) {
  return testing::PrintToString(std::tuple(m.triangles, m.area, m.volume, m.box.low, m.box.high));
}

}  // namespace

Measures measure(const Model& model) {
  Measures m{.box = empty_box};
  for_each_triangle(model, [&m](const Vector3& a, const Vector3& b, const Vector3& c) {
    for (const Vector3& point : {a, b, c}) m.box = merge(m.box, {point, point});
  });
  for_each_triangle(model, [&m](const Vector3& a, const Vector3& b, const Vector3& c) {
    const Vector3 normal = cross(minus(b, a), minus(c, a));
    ++m.triangles;
    m.area += std::sqrt(dot(normal, normal)) / 2;
    m.volume += dot(normal, minus(a, m.box.low)) / 6;
  });
  return m;
}

testing::AssertionResult matches(const Model& model, const Measures& expected, double tolerance) {
  const Measures found = measure(model);
  const Vector3 diagonal = minus(expected.box.high, expected.box.low);
  const double size = std::sqrt(dot(diagonal, diagonal));
  const auto near = [&](double a, double b, int dimensions) {
    return std::abs(a - b) <= tolerance * std::pow(size, dimensions);
  };
  bool same = found.triangles == expected.triangles && near(found.area, expected.area, 2) &&
              near(found.volume, expected.volume, 3);
  for (std::size_t k = 0; k < 3; ++k) {
    same = same && near(found.box.low[k], expected.box.low[k], 1) &&
           near(found.box.high[k], expected.box.high[k], 1);
  }
  return testing::AssertionResult(same) << "triangles, area, volume and box are " << describe(found)
                                        << ", not " << describe(expected);
}

ImportedModel import_file(const std::filesystem::path& path) {
  return checked(import_model(path.string()));
}

Result<ImportedModel> try_import(std::string_view name, std::string_view bytes) {
  return import_model(TempFolder().write(name, bytes));
}

ImportedModel import_as(std::string_view name, std::string_view bytes) {
  return checked(try_import(name, bytes));
}

testing::AssertionResult is_refusal(const Result<ImportedModel>& result, std::string_view name,
                                    std::string_view cause) {
  if (result) return testing::AssertionFailure() << name << " was imported";
  const std::string& message = result.error().message;
  const std::size_t named = message.find(std::string(name) + ": ");
  return testing::AssertionResult(named != std::string::npos &&
                                  message.find(cause, named + name.size()) != std::string::npos &&
                                  message.find_first_of("\r\n\x1B") == std::string::npos)
         << message;
}

testing::AssertionResult refuses(std::string_view name, std::string_view bytes,
                                 std::string_view cause) {
  return is_refusal(try_import(name, bytes), name, cause);
}

testing::AssertionResult warns(const ImportedModel& imported, std::string_view words) {
  const auto has_words = [words](const std::string& warning) {
    return warning.find(words) != std::string::npos;
  };
  return testing::AssertionResult(std::ranges::any_of(imported.warnings, has_words))
         << "the warnings are " << testing::PrintToString(imported.warnings);
}

std::vector<float> at_corners(const ModelMesh& mesh, Semantic semantic, std::uint32_t set) {
  for (const ModelAttribute& attribute : mesh.attributes) {
    if (attribute.semantic == semantic && attribute.set == set) {
      return in_index_order(mesh, attribute.values, attribute.components);
    }
  }
  return {};
}

std::vector<float> corner_positions(const ModelMesh& mesh) {
  return in_index_order(mesh, mesh.positions, 3);
}

}  // namespace backcull::test
