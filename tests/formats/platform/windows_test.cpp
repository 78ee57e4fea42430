// Devices, the spellings of paths, and files that are in use.
#include <algorithm>
#include <future>

#include "platform/windows.hpp"
#include "platform/writing.hpp"
#include "support/baking.hpp"
#include "support/shapes.hpp"

namespace backcull::test {
namespace {

namespace windows = platform::windows;

windows::Handle hold(const std::string& path) {
  return windows::Handle(CreateFileW(windows::widen(path).c_str(), GENERIC_READ, FILE_SHARE_READ,
                                     nullptr, OPEN_EXISTING, 0, nullptr));
}

TEST(LongPath, IsFromTheRootAndHasNoLimit) {
  EXPECT_EQ(windows::long_path(L"C:/art/./old/../a.obj"), LR"(\\?\C:\art\a.obj)");
  EXPECT_EQ(windows::long_path(LR"(\\server\share\a.obj)"), LR"(\\?\UNC\server\share\a.obj)");
  EXPECT_EQ(windows::long_path(L"//server/share/a.obj"), LR"(\\?\UNC\server\share\a.obj)");
  EXPECT_EQ(windows::long_path(LR"(\\?\C:\a.obj)"), LR"(\\?\C:\a.obj)");
  EXPECT_EQ(windows::long_path(L"NUL"), LR"(\\.\NUL)");
  const std::wstring deep = std::wstring(200, L'a') + L'\\' + std::wstring(200, L'b');
  EXPECT_EQ(windows::long_path(L"C:\\" + deep), LR"(\\?\C:\)" + deep);
}

TEST(WriteFile, WritesToADeviceWhichCannotBeOpenedAsAnAsset) {
  EXPECT_FALSE(write_text("NUL", "x"));
  expect_error(Asset::open("NUL").error(), ErrorCode::io, "NUL: cannot open: not a regular file");
}

TEST(WriteFile, SaysThatAFileIsInUseAndLeavesItWhole) {
  const TempFolder folder;
  const std::string path = folder.write("a.bcull", "old");
  const windows::Handle held = hold(path);
  expect_error(
      write_text(path, "new"), ErrorCode::io,
      path + ": cannot replace: another program has it open; close it there, and try again");
  EXPECT_EQ(read_file(path), "old");
  EXPECT_EQ(files_in(folder), 1);
}

TEST(WriteFile, WaitsForAProgramThatHoldsTheFileForAMoment) {
  const TempFolder folder;
  const std::string path = folder.write("a.bcull", "old");
  windows::Handle held = hold(path);
  const auto scanner = std::async(std::launch::async, [&] {
    Sleep(50);
    held.close();
  });
  EXPECT_FALSE(write_text(path, "new"));
  EXPECT_EQ(read_file(path), "new");
}

TEST(WriteFile, SaysThatAFileIsReadOnly) {
  const TempFolder folder;
  const std::string path = folder.write("a.bcull", "old");
  SetFileAttributesW(windows::widen(path).c_str(), FILE_ATTRIBUTE_READONLY);
  expect_error(write_text(path, "new"), ErrorCode::io,
               path + ": cannot replace: the file is read-only");
  SetFileAttributesW(windows::widen(path).c_str(), FILE_ATTRIBUTE_NORMAL);
  EXPECT_EQ(read_file(path), "old");
}

TEST(Open, AMappedAssetKeepsItsBytesWhetherOrNotItsFileCanBeReplaced) {
  const TempFolder folder;
  const std::string path = folder.file("a.bcull");
  const Baked baked = bake(sphere());
  ASSERT_FALSE(write_file(path, *baked.bytes));
  const Asset asset = *Asset::open_mapped(path);
  const bool replaced = !write_text(path, "other");
  EXPECT_TRUE(std::ranges::equal(asset.bytes(), *baked.bytes));
  EXPECT_EQ(read_file(path).size(), replaced ? 5 : baked.bytes->size());
}

}  // namespace
}  // namespace backcull::test
