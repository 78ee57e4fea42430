// Accessors of any component type, which is all that KHR_mesh_quantization asks for.
#include "gltf/gltf_file.hpp"
#include "limits.hpp"
#include "text/text.hpp"

namespace backcull::importing {
namespace {

constexpr std::array<std::pair<std::uint64_t, Scalar>, 8> component_types{{{5120, Scalar::i8},
                                                                           {5121, Scalar::u8},
                                                                           {5122, Scalar::i16},
                                                                           {5123, Scalar::u16},
                                                                           {5124, Scalar::i32},
                                                                           {5125, Scalar::u32},
                                                                           {5126, Scalar::f32},
                                                                           {5130, Scalar::f64}}};

Scalar component_type(const Json& code) {
  for (const auto& [known, type] : component_types) {
    if (known == code.integer()) return type;
  }
  code.refuse("is not a component type");
}

// MAT2 and MAT3 hold nothing that is read here, and count as no type.
std::size_t component_count(std::string_view type) {
  if (type == "SCALAR") return 1;
  if (type == "VEC2") return 2;
  if (type == "VEC3") return 3;
  if (type == "VEC4") return 4;
  return type == "MAT4" ? 16 : 0;
}

}  // namespace

std::uint64_t component_code(Scalar type) {
  return std::ranges::find(component_types, type, &std::pair<std::uint64_t, Scalar>::second)->first;
}

Accessor layout_of(const Json& description) {
  Accessor accessor;
  accessor.count = description["count"].integer();
  Limit{3 * limits::faces.most, "elements in one accessor"}.check(accessor.count);
  accessor.components = component_count(description["type"].text());
  accessor.type = component_type(description["componentType"]);
  accessor.normalized = description["normalized"].flag();
  accessor.stride = accessor.element_size();
  return accessor;
}

Accessor GltfFile::layout(const Json& reference, std::size_t fewest, std::size_t most) const {
  const Json description = reference.look_up((*this)["accessors"]);
  const Accessor accessor = layout_of(description);
  if (accessor.components < fewest || accessor.components > most) {
    reference.refuse("cannot be an accessor of type ", excerpt(description["type"].text()));
  }
  return accessor;
}

// `source` has the members bufferView and byteOffset.
void GltfFile::locate(const Json& source, Accessor& accessor) {
  const std::string_view bytes = view(source["bufferView"]);
  const Json stride = source["bufferView"].look_up((*this)["bufferViews"])["byteStride"];
  accessor.stride = stride.integer_or(0) > 0 ? stride.integer() : accessor.element_size();
  if (accessor.stride < accessor.element_size() || accessor.stride > 65536) {
    stride.refuse("is out of range for its accessor");
  }
  if (accessor.count == 0) return;
  const std::uint64_t offset = source["byteOffset"].integer_or(0);
  if (offset + (accessor.count - 1) * accessor.stride + accessor.element_size() > bytes.size()) {
    source.refuse("is out of range: its buffer view has no room for ", accessor.count, " elements");
  }
  accessor.data = bytes.data() + offset;
}

// An accessor with no view starts as zeros, and `sparse` replaces some of its elements.
void GltfFile::apply_sparse(const Json& description, Accessor& accessor) {
  const std::size_t size = accessor.element_size();
  const std::span<char> dense = allocate(accessor.count * size);
  for (std::size_t i = 0; accessor.data && i < accessor.count; ++i) {
    std::memcpy(&dense[i * size], accessor.data + i * accessor.stride, size);
  }
  accessor.data = dense.data();
  accessor.stride = size;

  const Json sparse = description["sparse"];
  if (!sparse) return;
  Accessor values = accessor;
  values.count = sparse["count"].integer();
  if (values.count > accessor.count) sparse["count"].refuse("is out of range");
  Accessor indices{nullptr, values.count, 1, 0, component_type(sparse["indices"]["componentType"])};
  locate(sparse["indices"], indices);
  locate(sparse["values"], values);
  for (std::size_t i = 0; i < values.count; ++i) {
    const double index = indices.at(i, 0);
    if (!(index >= 0 && index < static_cast<double>(accessor.count))) {
      sparse.refuse("has an index that is out of range");
    }
    std::memcpy(&dense[static_cast<std::size_t>(index) * size], values.data + i * values.stride,
                size);
  }
}

Accessor GltfFile::accessor(const Json& reference, std::size_t fewest, std::size_t most) {
  Accessor accessor = layout(reference, fewest, most);
  const std::size_t index = reference.integer();
  if (accessors_.contains(index)) return accessors_[index];
  const Json description = (*this)["accessors"].item(index);
  if (description["bufferView"]) locate(description, accessor);
  if (description["sparse"] || !description["bufferView"]) apply_sparse(description, accessor);
  return accessors_[index] = accessor;
}

}  // namespace backcull::importing
