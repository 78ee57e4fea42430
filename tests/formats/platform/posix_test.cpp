// Pipes, links, permissions, and replacing a file that is in use.
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <future>

#include "platform/writing.hpp"
#include "support/baking.hpp"
#include "support/shapes.hpp"

namespace backcull::test {
namespace {

namespace fs = std::filesystem;

TEST(Open, RefusesAPipeWithoutWaiting) {
  const TempFolder folder;
  const std::string path = folder.file("pipe");
  ASSERT_EQ(mkfifo(path.c_str(), 0600), 0);
  for (const auto open : {Asset::open, Asset::open_mapped}) {
    expect_error(open(path).error(), ErrorCode::io, path + ": cannot open: not a regular file");
  }
}

TEST(Open, AMappedAssetOutlivesWriteFile) {
  const TempFolder folder;
  const std::string path = folder.file("a.bcull");
  const Baked baked = bake(sphere());
  ASSERT_FALSE(write_file(path, *baked.bytes));
  const Asset asset = *Asset::open_mapped(path);
  ASSERT_FALSE(write_text(path, "other"));
  EXPECT_TRUE(std::ranges::equal(asset.bytes(), *baked.bytes));
}

TEST(Open, RefusesAHugeFileByItsStartAlone) {
  const TempFolder folder;
  const std::string path = folder.write("film", "not ours");
  fs::resize_file(path, std::uint64_t{1} << 40);  // Sparse.
  EXPECT_EQ(Asset::open(path).error().code, ErrorCode::not_bcull);
}

TEST(WriteFile, ReplacesTheTargetOfALinkAndKeepsItsPermissions) {
  const TempFolder folder;
  const std::string path = folder.write(std::string(255, 'n'), "old and longer");
  const fs::perms permissions = fs::perms::owner_all | fs::perms::group_read;
  fs::permissions(path, permissions);
  fs::create_symlink(path, folder.file("link"));
  ASSERT_FALSE(write_text(folder.file("link"), "new"));
  EXPECT_EQ(read_file(path), "new");
  EXPECT_TRUE(fs::is_symlink(folder.file("link")));
  EXPECT_EQ(fs::status(path).permissions(), permissions);
  EXPECT_EQ(files_in(folder), 2);
}

// Writes past the limit on file sizes, which fails half-way as on a full disk. If its signal is not
// ignored, the process is killed there instead. Exits with 3 on an input or output error.
[[noreturn]] void write_too_much(const std::string& path, void (*on_signal)(int)) {
  const rlimit none{0, 0};
  const rlimit small{4096, 4096};
  setrlimit(RLIMIT_CORE, &none);
  setrlimit(RLIMIT_FSIZE, &small);
  std::signal(SIGXFSZ, on_signal);
  const std::optional<Error> error = write_text(path, std::string(10'000, 'x'));
  _exit(error && error->code == ErrorCode::io ? 3 : 0);
}

TEST(WriteFileDeathTest, AFailureOrAKillHalfWayLeavesTheOldFileWhole) {
  const TempFolder folder;
  const std::string path = folder.write("a.bcull", "old");
  EXPECT_EXIT(write_too_much(path, SIG_IGN), testing::ExitedWithCode(3), "");
  EXPECT_EQ(files_in(folder), 1);
  EXPECT_EXIT(write_too_much(path, SIG_DFL), testing::KilledBySignal(SIGXFSZ), "");
  EXPECT_EQ(read_file(path), "old");
}

TEST(WriteFile, AReaderSeesOnlyWholeFilesWhileTwoThreadsWrite) {
  const TempFolder folder;
  const std::string first(100'000, 'a');
  const std::string second(70'000, 'b');
  const std::string path = folder.write("a.bcull", first);
  std::atomic<int> writers = 2;
  const auto write_often = [&](const std::string& text) {
    for (int i = 0; i < 10; ++i) EXPECT_FALSE(write_text(path, text));
    --writers;
  };
  const auto one = std::async(std::launch::async, write_often, first);
  const auto other = std::async(std::launch::async, write_often, second);
  do {
    const std::string seen = read_file(path);
    ASSERT_TRUE(seen == first || seen == second) << seen.size();
  } while (writers > 0);
  EXPECT_EQ(files_in(folder), 1);
}

}  // namespace
}  // namespace backcull::test
