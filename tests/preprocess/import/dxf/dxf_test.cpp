// DXF. A drawing's (x, y, z) is the model's (x, z, −y).
#include <sstream>

#include "fixtures/samples.hpp"
#include "refusal.hpp"

namespace backcull::test::dxf {
namespace {

using importing::concat;

std::string point(int code, const Vector3& p) {
  return concat(" ", code, " ", std::to_string(p[0]), " ", code + 10, " ", std::to_string(p[1]),
                " ", code + 20, " ", std::to_string(p[2]), " ");
}

// From (1, 2, 3) to (3, 5, 8).
const Shape part = brick({1, 2, 3});

std::string faces(const Shape& shape = part, const std::string& more = "") {
  std::string words;
  for (const auto& face : shape.faces) {
    words += " 0 3DFACE " + more;
    for (int k = 0; k < 4; ++k)
      words += point(10 + k, shape.points[face[std::size_t(std::min(k, 2))]]);
  }
  return words;
}

std::string block(const std::string& header, const std::string& entities) {
  return concat(" 0 BLOCK 2 ", header, " ", entities, " 0 ENDBLK ");
}

std::string words_of(const std::string& entities, const std::string& blocks) {
  return concat("0 SECTION 2 BLOCKS ", blocks, " 0 ENDSEC 0 SECTION 2 ENTITIES ", entities,
                " 0 ENDSEC 0 EOF");
}

std::string drawing(const std::string& entities,
                    const std::string& blocks = block("Part", faces())) {
  std::istringstream words(words_of(entities, blocks));
  std::string text;
  for (std::string word; words >> word;) text += word + "\n";
  return text;
}

ImportedModel read(const std::string& entities,
                   const std::string& blocks = block("Part", faces())) {
  return import_as("a.dxf", drawing(entities, blocks));
}

// Of bricks that together fill this box of the drawing.
Measures bricks(std::size_t count, const Vector3& low, const Vector3& high) {
  const auto n = static_cast<double>(count);
  return {12 * count, 62 * n, 30 * n, {{low[0], low[2], -high[1]}, {high[0], high[2], -low[1]}}};
}

TEST(Dxf, AnInsertSubtractsTheBaseThenScalesTurnsAndMoves) {
  const Model model = read("0 INSERT 2 PART 10 100 20 200 30 300 41 -1 50 90",
                           block("Part 10 1 20 2 30 3", faces()))
                          .model;
  EXPECT_TRUE(matches(model, bricks(1, {97, 198, 300}, {100, 200, 305})));
}

TEST(Dxf, AnInsertLiesInThePlaneOfItsExtrusionDirection) {
  EXPECT_TRUE(matches(read("0 INSERT 2 Part 10 10 210 0 220 0 230 -1").model,
                      bricks(1, {-13, 2, -8}, {-11, 5, -3})));
  EXPECT_TRUE(matches(read("0 INSERT 2 Part 10 10 210 2 220 0 230 0").model,
                      bricks(1, {3, 11, 2}, {8, 13, 5})));
}

TEST(Dxf, AnArrayTurnsButDoesNotScaleWithItsBlockAndSharesOneMesh) {
  const Model model = read("0 INSERT 2 Part 41 -1 50 90 70 3 71 2 44 10 45 20").model;
  EXPECT_TRUE(matches(model, bricks(6, {-25, -3, 3}, {-2, 19, 8})));
  EXPECT_EQ(model.meshes.size(), 1U);
}

TEST(Dxf, NestedInsertsApplyTheInnerFirstAndUnusedBlocksAreNotPlaced) {
  const ImportedModel imported = read(
      "0 INSERT 2 Outer 50 90", block("Outer", "0 INSERT 2 Part 10 10") + block("Part", faces()) +
                                    block("Spare", faces() + "0 REGION"));
  EXPECT_TRUE(matches(imported.model, bricks(1, {-5, 11, 3}, {-2, 13, 8})));
  EXPECT_TRUE(imported.warnings.empty());
}

TEST(Dxf, CyclesAndBillionsOfInsertsAreRefused) {
  EXPECT_TRUE(refuses(
      "a.dxf", drawing("0 INSERT 2 A", block("A", "0 INSERT 2 B") + block("B", "0 INSERT 2 A")),
      "inserts itself"));
  std::string blocks = block("B0", faces());
  for (int i = 0; i < 60; ++i)
    blocks += block(concat("B", i + 1), concat("0 INSERT 2 B", i, " 70 2 44 1"));
  EXPECT_TRUE(refuses("a.dxf", drawing("0 INSERT 2 B60", blocks), "over the limit"));
}

std::string polyface(const std::string& counts = "") {
  std::string words = "0 POLYLINE 70 64 " + counts;
  for (const Vector3& p : part.points) words += " 0 VERTEX 70 192" + point(10, p);
  for (const auto& f : part.faces) {
    words += concat(" 0 VERTEX 70 128 71 -", f[0] + 1, " 72 ", f[1] + 1, " 73 -", f[2] + 1, " 74 ",
                    f[0] % 2 * (f[2] + 1));
  }
  return words + " 0 SEQEND";
}

TEST(Dxf, APolyfaceKeepsFacesWithHiddenEdges) {
  EXPECT_TRUE(matches(read(polyface()).model, bricks(1, {1, 2, 3}, {3, 5, 8})));
  EXPECT_TRUE(warns(read(polyface("72 13")), "face count"));
  EXPECT_TRUE(refuses("a.dxf", drawing(replaced(polyface(), "71 -", "71 -9")), "out of range"));
}

TEST(Dxf, APolygonMeshClosesEitherWayAndIsDoubleSided) {
  const auto tube = [](const std::string& header, bool around_first) {
    std::string words = "0 POLYLINE " + header;
    for (int i = 0; i < 8; ++i) {
      const int around = around_first ? i % 4 : i / 2;
      const int along = around_first ? i / 4 : i % 2;
      words += concat(" 0 VERTEX 70 64 10 ", around / 2, " 20 ", (around + 1) / 2 % 2, " 30 ",
                      5 * along);
    }
    return read(words + " 0 SEQEND").model;
  };
  EXPECT_DOUBLE_EQ(measure(tube("70 16 71 4 72 2", false)).area, 15);
  EXPECT_DOUBLE_EQ(measure(tube("70 17 71 4 72 2", false)).area, 20);
  EXPECT_DOUBLE_EQ(measure(tube("70 48 71 2 72 4", true)).area, 20);
  EXPECT_TRUE(tube("70 16 71 4 72 2", false).meshes[0].double_sided);
}

TEST(Dxf, AMeshEntityIsToldFromTheSameCodesAroundIt) {
  std::string words = "0 MESH 92 4 310 00 93 7 100 AcDbSubDMesh 91 0 92 8";
  for (const Vector3& p : part.points) words += point(10, p);
  words += " 93 48";
  for (const auto& f : part.faces) words += concat(" 90 3 90 ", f[0], " 90 ", f[1], " 90 ", f[2]);
  words += " 94 2 90 3 90 1 90 2 90 3 95 0 90 1 91 5";
  EXPECT_TRUE(matches(read(words).model, bricks(1, {1, 2, 3}, {3, 5, 8})));
  EXPECT_TRUE(read(words).warnings.empty());
  EXPECT_TRUE(warns(read(replaced(words, "91 0", "91 2")), "subdivision"));
}

TEST(Dxf, WhatIsNotReadIsCountedByName) {
  const ImportedModel imported = read(
      faces() + faces(part, "67 1") +
          "0 3DSOLID 0 3DSOLID 0 SOLID 0 CIRCLE 39 2 0 LINE 0 TEXT 0 INSERT 2 Gone 0 INSERT 2 Far",
      block("Far 70 4", ""));
  EXPECT_EQ(measure(imported.model).triangles, 12U);
  for (const char* words : {"3DSOLID (2)", " SOLID (1)", "CIRCLE with thickness", "'Gone'", "xref",
                            "paper space (12)", "1 line"}) {
    EXPECT_TRUE(warns(imported, words));
  }
  EXPECT_TRUE(refuses("a.dxf", drawing("0 REGION"), "REGION"));
}

TEST(Dxf, EachLayerIsAMeshWithColours) {
  const Model model = read(faces(part, "8 Roof 62 8") + faces(part, "8 Wall")).model;
  ASSERT_EQ(model.meshes.size(), 2U);
  EXPECT_EQ(model.meshes[0].name, "Roof");
  EXPECT_EQ(model.instances[1].name, "Wall");
  const std::vector<float> colours = at_corners(model.meshes[0], Semantic::color);
  EXPECT_EQ(std::vector(colours.begin(), colours.begin() + 4),
            (std::vector{1.0F, 0.6F, 0.0F, 1.0F}));
}

TEST(Dxf, BinaryFilesOfBothGenerationsAreReadAndNoCutIsMissed) {
  for (const bool wide : {false, true}) {
    std::istringstream words(words_of("0 INSERT 2 Part 70 2 44 10 1071 7", block("Part", faces())));
    std::string bytes("AutoCAD Binary DXF\r\n\x1A\0", 22);
    std::uint16_t code = 0;
    for (std::string value; words >> code >> value;) {
      bytes += wide         ? bytes_of(code)
               : code > 254 ? "\xFF" + bytes_of(code)
                            : std::string(1, char(code));
      bytes += code < 10    ? value + '\0'
               : code < 60  ? bytes_of(std::stod(value))
               : code == 70 ? bytes_of(std::int16_t(std::stoi(value)))
                            : bytes_of(std::stoi(value));
    }
    EXPECT_TRUE(matches(import_as("a.dxf", bytes).model, bricks(2, {1, 2, 3}, {13, 5, 8})));
    for (std::size_t cut = 30; cut < bytes.size() - 20; cut += 37)
      EXPECT_FALSE(try_import("a.dxf", bytes.substr(0, cut)));
  }
  EXPECT_TRUE(refuses("a.dxf", drawing(faces(), "").substr(0, 500), "truncated"));
}

TEST(Dxf, TransparencyComesFromAnEntityItsLayerOrItsInsertAndHiddenLayersAreMovable) {
  const auto read_with = [](const std::string& entities, const std::string& layer = "") {
    const std::string table =
        layer.empty() ? "" : "0 ENDSEC 0 SECTION 2 TABLES 0 LAYER 2 Pane " + layer;
    return import_as("a.dxf", drawing(entities, block("Part", faces()) + table)).model;
  };
  const std::string on_layer = faces(part, "8 PANE");
  EXPECT_FALSE(read_with(on_layer, "62 7").meshes[0].see_through);
  EXPECT_FALSE(read_with(faces(part, "440 33554687")).meshes[0].see_through);
  EXPECT_TRUE(read_with(faces(part, "440 33554559")).meshes[0].see_through);
  EXPECT_TRUE(read_with(on_layer, "1001 AcCmTransparency 1071 33554559").meshes[0].see_through);
  EXPECT_TRUE(read_with("0 INSERT 2 Part 440 33554559").meshes[0].see_through);
  EXPECT_EQ(read_with(on_layer, "62 7").instances[0].motion, Motion::still);
  EXPECT_EQ(read_with(on_layer, "62 -7").instances[0].motion, Motion::movable);
}

}  // namespace
}  // namespace backcull::test::dxf
