// Each way of saving or damaging a file, tried in every format that can have it.
#include <cmath>
#include <functional>

#include "fixtures/samples.hpp"
#include "support/files.hpp"

namespace backcull::test {
namespace {

using namespace std::string_literals;
using Change = std::function<std::string(const std::string&)>;

Change replacing(const std::string& from, const std::string& to) {
  return [=](const std::string& text) { return replaced(text, from, to); };
}

Change wrapping(const std::string& before, const std::string& after) {
  return [=](const std::string& text) { return before + text + after; };
}

template <class Unit>
Change widening(std::endian order, bool marked) {
  return [=](const std::string& text) {
    std::string wide = marked ? bytes_of(Unit{0xFEFF}, order) : "";
    for (const char c : text) wide += bytes_of(static_cast<Unit>(c), order);
    return wide;
  };
}

std::vector<Sample> text_samples() {
  std::vector<Sample> samples = line_samples(brick());
  samples.push_back({"a.gltf", to_gltf(brick())});
  samples.push_back({"a.dae", to_collada(brick())});
  return samples;
}

std::vector<Sample> binary_samples() {
  return {{"a.ply", to_binary_ply(brick())},
          {"big.ply", to_binary_ply(brick(), std::endian::big)},
          {"a.stl", to_binary_stl(brick())},
          {"a.glb", to_glb(brick())}};
}

std::vector<Sample> all_samples() {
  std::vector<Sample> samples = text_samples();
  for (const Sample& sample : binary_samples()) samples.push_back(sample);
  return samples;
}

// No change may alter the model, or draw a warning.
void expect_harmless(const std::vector<Sample>& samples, const std::vector<Change>& changes) {
  for (const auto& [name, bytes] : samples) {
    for (std::size_t i = 0; i < changes.size(); ++i) {
      SCOPED_TRACE(name + ", change " + std::to_string(i));
      const Result<ImportedModel> imported = try_import(name, changes[i](bytes));
      EXPECT_TRUE(imported) << imported.error().message;
      if (!imported) continue;
      EXPECT_TRUE(matches(imported->model, brick_measures()));
      EXPECT_EQ(imported->warnings, std::vector<std::string>());
    }
  }
}

TEST(SavedForms, EveryFormatJoinsIdenticalVerticesAndIsSingleSided) {
  for (const auto& [name, bytes] : all_samples()) {
    const Model model = import_as(name, bytes).model;
    EXPECT_TRUE(matches(model, brick_measures())) << name;
    EXPECT_EQ(model.meshes[0].positions.size(), 8U * 3) << name;
    EXPECT_FALSE(model.meshes[0].double_sided) << name;
  }
}

TEST(SavedForms, EncodingsAndByteOrderMarks) {
  std::vector<Change> changes{wrapping("\xEF\xBB\xBF", ""),
                              wrapping("\xEF\xBB\xBF\xEF\xBB\xBF", "")};
  for (const std::endian order : {std::endian::little, std::endian::big}) {
    for (const bool marked : {true, false}) {
      changes.push_back(widening<char16_t>(order, marked));
      changes.push_back(widening<char32_t>(order, marked));
    }
  }
  expect_harmless(text_samples(), changes);
}

TEST(SavedForms, LineEnds) {
  expect_harmless(text_samples(),
                  {replacing("\n", "\r\n"), replacing("\n", "\r"), replacing("\n", "\r\r\n"),
                   replacing("\n", "\n\n"),
                   [](const std::string& text) { return text.substr(0, text.size() - 1); }});
}

TEST(SavedForms, WhiteSpace) {
  expect_harmless(text_samples(),
                  {replacing(" ", "\t"), replacing(" ", "   "), replacing("\n", " \t\n"),
                   replacing("\n", "\n\t  "), wrapping("\n \n", "")});
  expect_harmless(line_samples(brick()), {replacing(" ", "\xC2\xA0"), replacing("\n", "\f\n")});
}

TEST(SavedForms, Padding) {
  expect_harmless(all_samples(), {wrapping("", "\r\n\r\n"), wrapping("", "\x1A"),
                                  wrapping("", std::string(1000, '\0'))});
}

TEST(SavedForms, Comments) {
  expect_harmless(line_samples(brick()),
                  {wrapping("# Caf\xE9 C:\\models\\\n", "# end"), replacing("\n", " # note\n"),
                   replacing("\n", "\n# v 9 9 9 \\\n")});
  expect_harmless(
      {{"a.ply", to_text_ply(brick())}, {"a.ply", to_binary_ply(brick())}},
      {replacing("element face", "comment end_header\nobj_info x\nMade by X\nelement face")});
  expect_harmless({{"a.gltf", to_gltf(brick())}}, {replacing("\n", " // note\n")});
}

TEST(SavedForms, UpperCaseKeywordsAndExtensions) {
  const Change shout = [](std::string text) {
    for (char& c : text) c = static_cast<char>(std::toupper(c));
    return text;
  };
  expect_harmless(line_samples(brick()), {shout});
  for (const auto& [name, bytes] : all_samples()) {
    EXPECT_TRUE(is_model_path(shout(name)));
    EXPECT_TRUE(matches(import_as(shout(name), bytes).model, brick_measures())) << name;
  }
}

TEST(SavedForms, OnlyExtensionsThatMeanAModelCountAsOne) {
  for (const char* path : {"a.fbx", "a.3ds", "dir.v2/a.b.blend"}) EXPECT_TRUE(is_model_path(path));
  for (const char* path : {"a.obj/notes.txt", "obj", "a.xml", "a.ZIP", "a.bvh", "a.bin", "a.mtl"}) {
    EXPECT_FALSE(is_model_path(path)) << path;
  }
  EXPECT_TRUE(matches(import_as("a.xml", to_collada(brick())).model, brick_measures()));
}

TEST(SavedForms, SpellingsOfNumbers) {
  expect_harmless(line_samples(brick()), {replacing("1.5", "+1.5"), replacing("1.5", "1.500E+000"),
                                          replacing("1.5", ".15e1"), replacing("0.75", "00.75")});
}

TEST(SavedForms, DecimalCommasAreReadWithAWarningUnlessMixedWithPoints) {
  for (const auto& [name, bytes] : line_samples(brick())) {
    const ImportedModel imported = import_as(name, replaced(bytes, ".", ","));
    EXPECT_TRUE(matches(imported.model, brick_measures())) << name;
    EXPECT_TRUE(warns(imported, "commas")) << name;
    EXPECT_TRUE(refuses(name, replaced(bytes, "1.5", "1,500"), "comma"));
    EXPECT_TRUE(refuses(name, replaced(bytes, "1.5 ", "1.5, "), "comma"));
  }
}

TEST(SavedForms, BinaryPlyHeadersTakeAnyLineEndEvenBeforeALineFeedByte) {
  Shape shape = brick();
  shape.points[0][0] = std::bit_cast<double>(std::bit_cast<std::uint64_t>(1.5) | '\n');
  const std::string file = to_binary_ply(shape);
  const std::size_t body = file.find("end_header\n") + 11;
  ASSERT_EQ(file[body], '\n');
  for (const char* line_end : {"\n", "\r\n", "\r"}) {
    const std::string header = replaced(file.substr(0, body), "\n", line_end);
    expect_harmless({{"a.ply", header + file.substr(body)}},
                    {wrapping("", ""), wrapping("\xEF\xBB\xBF", "")});
  }
}

TEST(SavedForms, AFileWithoutItsExtensionIsKnownByItsContents) {
  if (!BACKCULL_HAS_ASSIMP) GTEST_SKIP() << "built without Assimp";
  for (const std::string& bytes : {to_text_ply(brick()), to_off(brick()), to_text_stl(brick()),
                                   to_glb(brick()), to_collada(brick())}) {
    EXPECT_TRUE(matches(import_as("download", bytes).model, brick_measures()));
  }
  EXPECT_TRUE(refuses("notes.txt", "Some words.", "not a model"));
}

// OBJ has no count or end mark, so only a cut inside a statement can show.
TEST(Damage, EveryCutIsRefusedOrLosesNothing) {
  for (const auto& [name, bytes] : all_samples()) {
    if (name == "a.obj") continue;
    const TempFolder folder;
    const std::string path = folder.write(name, bytes);
    const std::size_t step = name == "a.dae" ? 37 : 1;
    for (std::size_t size = bytes.size() - 1; size >= step; size -= step) {
      std::filesystem::resize_file(path, size);
      const Result<ImportedModel> cut = import_model(path);
      if (cut) {
        ASSERT_TRUE(matches(cut->model, brick_measures())) << name << " cut to " << size;
      } else if (size > 4 && name != "a.dae") {
        ASSERT_TRUE(is_refusal(cut, name, "truncated")) << "cut to " << size;
      }
    }
  }
  const std::string obj = to_obj(brick());
  EXPECT_TRUE(refuses("a.obj", obj.substr(0, obj.size() - 3), "truncated"));
  EXPECT_TRUE(refuses("a.obj", obj.substr(0, 8), "truncated"));
}

TEST(Damage, AHoleOfZerosIsRefused) {
  for (auto [name, bytes] : line_samples(brick())) {
    bytes.insert(bytes.rfind('\n', bytes.size() - 20) + 1, 512, '\0');
    EXPECT_TRUE(refuses(name, bytes, "zeros"));
  }
}

TEST(Damage, ACoordinateThatIsNotFiniteIsRefused) {
  for (const double value : {std::nan(""), HUGE_VAL}) {
    Shape shape = brick();
    shape.points[5][1] = value;
    std::vector<Sample> samples = line_samples(shape);
    samples.insert(samples.end(), {{"a.ply", to_binary_ply(shape)},
                                   {"a.stl", to_binary_stl(shape)},
                                   {"a.glb", to_glb(shape)},
                                   {"a.dae", to_collada(shape)}});
    for (const auto& [name, bytes] : samples) EXPECT_TRUE(refuses(name, bytes, "finite"));
  }
  for (const auto& [name, bytes] : line_samples(brick())) {
    for (const char* word : {"-1.#IND00", "1.#QNAN", "1e999", "1e300"}) {
      EXPECT_TRUE(refuses(name, replaced(bytes, "3.5", word), "finite")) << word;
    }
    EXPECT_TRUE(refuses(name, replaced(bytes, "3.5", "3.5mm"), "'3.5mm' is not a number"));
  }
}

TEST(Damage, AnUnusedVertexMayBeAnything) {
  Shape shape = brick();
  shape.points.push_back({std::nan(""), 1e300, 0});
  expect_harmless(line_samples(shape), {wrapping("", "")});
}

TEST(Damage, AnIndexPastTheEndIsRefused) {
  Shape shape = brick();
  shape.faces[3][1] = 8;
  EXPECT_TRUE(refuses("a.obj", to_obj(shape), "line 12: vertex index 9 is out of range"));
  for (const auto& [name, bytes] : std::vector<Sample>{{"a.off", to_off(shape)},
                                                       {"a.ply", to_text_ply(shape)},
                                                       {"a.ply", to_binary_ply(shape)},
                                                       {"a.gltf", to_gltf(shape)},
                                                       {"a.dae", to_collada(shape)}}) {
    EXPECT_TRUE(refuses(name, bytes, "index"));
  }
}

TEST(Damage, PlaceholdersAreNamedForWhatTheyAre) {
  for (const char* name : {"a.obj", "a.ply", "a.stl", "a.glb", "a.fbx"}) {
    EXPECT_TRUE(refuses(name, "", "empty"));
    EXPECT_TRUE(refuses(name, "\r\n\0\0"s, "empty"));
    EXPECT_TRUE(refuses(name, "\xEF\xBB\xBF", "empty"));
    EXPECT_TRUE(refuses(name, "version https://git-lfs.github.com/spec/v1\n", "Git LFS"));
    EXPECT_TRUE(refuses(name, "\n<!DOCTYPE html><html>", "web page"));
  }
}

TEST(Damage, WhatCannotBeReadIsAnInputError) {
  const TempFolder folder;
  const Result<ImportedModel> absent = import_model(folder.file("absent.obj"));
  EXPECT_TRUE(is_refusal(absent, "absent.obj", "No such file"));
  EXPECT_EQ(absent.error().code, ErrorCode::io);
  folder.write("folder.obj/a.obj", "");
  EXPECT_TRUE(is_refusal(import_model(folder.file("folder.obj")), "folder.obj", "directory"));
}

TEST(Damage, ControlCharactersNeverReachAMessage) {
  EXPECT_TRUE(refuses("a.obj", "v 1 2 \xC2\x9B[31m\n", "'?[31m'"));
  EXPECT_TRUE(is_refusal(import_model("a\n\x1B.obj"), "a??.obj", "cannot read"));
#ifndef _WIN32  // No file has such a name.
  EXPECT_TRUE(is_refusal(try_import("a\n\x1B.obj", ""), "a??.obj", "empty"));
#endif
}

}  // namespace
}  // namespace backcull::test
