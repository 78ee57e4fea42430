// Opening paths, and replacing files in one step.
#include <backcull/asset.hpp>

#include <gtest/gtest.h>

#include <algorithm>

#include "platform/writing.hpp"
#include "support/baking.hpp"
#include "support/files.hpp"
#include "support/shapes.hpp"

namespace backcull::test {
namespace {

TEST(Open, ErrorsNameThePathAndTheCause) {
  const TempFolder folder;
  const auto expect = [](const std::string& path, ErrorCode code, const std::string& cause) {
    expect_error(Asset::open(path).error(), code, path + ": " + cause);
    expect_error(Asset::open_mapped(path).error(), code, path + ": " + cause);
  };
  expect(folder.file("absent"), ErrorCode::io, "cannot open: No such file or directory");
  expect(folder.path().string(), ErrorCode::io, "cannot open: not a regular file");
  expect(folder.write("empty", ""), ErrorCode::truncated, "truncated: the file is empty");
  expect(folder.write("a.obj", "v 1 2 3\n"), ErrorCode::not_bcull, "not a .bcull file");
}

TEST(Open, AnAssetOutlivesWhateverIsDoneToItsFile) {
  const TempFolder folder;
  const std::string path = folder.file("a.bcull");
  const Baked baked = bake(sphere());
  ASSERT_FALSE(write_file(path, *baked.bytes));
  const Asset asset = *Asset::open(path);
  EXPECT_EQ(reinterpret_cast<std::uintptr_t>(asset.bytes().data()) % 64, 0U);
  for (const std::size_t size : {baked.bytes->size(), std::size_t{0}}) {
    folder.write("a.bcull", std::string(size, 'x'));  // In place, as cp does.
    EXPECT_TRUE(std::ranges::equal(asset.bytes(), *baked.bytes));
  }
}

TEST(WriteFile, ErrorsNameThePathAndTheCause) {
  const TempFolder folder;
  const std::string path = folder.file("absent/a.bcull");
  expect_error(write_text(path, "x"), ErrorCode::io,
               path + ": cannot write: No such file or directory");
  expect_error(write_text(folder.path().string(), "x"), ErrorCode::io,
               folder.path().string() + ": cannot write: Is a directory");
  EXPECT_EQ(files_in(folder), 0);
}

TEST(WriteFile, TakesAnyNameInUtf8) {
  const TempFolder folder;
  const Baked baked = bake(sphere());
  const std::string path = folder.file("Turbiné 翼 🜂.bcull");
  ASSERT_FALSE(write_text(path, "old"));
  ASSERT_FALSE(write_file(path, *baked.bytes));
  EXPECT_EQ(std::filesystem::directory_iterator(folder.path())->path().filename(),
            std::filesystem::path(u8"Turbiné 翼 🜂.bcull"));
  EXPECT_EQ(files_in(folder), 1);
  EXPECT_TRUE(std::ranges::equal(Asset::open(path)->bytes(), *baked.bytes));
  EXPECT_TRUE(std::ranges::equal(Asset::open_mapped(path)->bytes(), *baked.bytes));
}

}  // namespace
}  // namespace backcull::test
