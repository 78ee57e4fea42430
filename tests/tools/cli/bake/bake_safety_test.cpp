// What `backcull bake` must never destroy, and the limits that it works within.
#include "bake/memory_budget.hpp"
#include "cli/bake/rebake.hpp"

#include <atomic>
#include <future>
#include <thread>

namespace backcull::test {
namespace {

namespace fs = std::filesystem;

TEST_F(Rebake, ABrokenModelLeavesThePreviousOutput) {
  write("m.obj", "v 0 0 0\nf 1 2 3\n");
  EXPECT_TRUE(fails(command_, 1, "error: m.obj: "));
  expect_only_the_previous_output();
}

TEST_F(Rebake, AnImportPastItsTimeLimitLeavesThePreviousOutput) {
  EXPECT_TRUE(fails({"bake", "m.obj", "-o", "out", "--import-timeout", "0.001"}, 1, "time limit"));
  expect_only_the_previous_output();
}

using Overwriting = Workspace;

TEST_F(Overwriting, AnythingThatWasReadIsRefusedUnderAnyName) {
  write_gltf("m", box());
  write("c.json", "{}");
  write("v.json", R"([{"eye": [0, 0, 5]}])");
#ifdef _WIN32  // Only administrators may make soft links.
  fs::create_hard_link(path("m.gltf"), path("soft.bcull"));
#else
  fs::create_symlink("m.gltf", path("soft.bcull"));
#endif
  fs::create_hard_link(path("m.gltf"), path("hard.bcull"));
  const auto inputs = [&] {
    return read("m.gltf") + read("m.bin") + read("c.json") + read("v.json");
  };
  const std::string before = inputs();
  for (const std::string output : {"m.gltf", "./m.gltf", "new/../m.gltf", "new/../m.bin",
                                   "soft.bcull", "hard.bcull", "m.bin", "c.json", "v.json"}) {
    for (const std::string flag : {"-o", "--depfile"}) {
      const Outcome outcome =
          run({"bake", "m.gltf", "--config", "c.json", "--views", "v.json", "-f", flag, output});
      EXPECT_NE(outcome.status, 0) << flag << " " << output;
      EXPECT_TRUE(holds(outcome.err, "overwrite the input"));
      ASSERT_TRUE(inputs() == before) << flag << " " << output;
      fs::remove(path("new"));
    }
  }
}

TEST_F(Overwriting, AnotherModelIsRefused) {
  write_obj("a.obj");
  write_obj("b.obj");
  EXPECT_TRUE(fails({"bake", "-o", "a.obj", "b.obj"}, 1, "refusing to overwrite the model a.obj"));
  EXPECT_EQ(read("a.obj"), read("b.obj"));
}

TEST_F(Overwriting, TwoModelsThatShareAnOutputAreBothRefused) {
  write_obj("art/a.obj");
  write_gltf("art/a", box());
  write_obj("art/b.obj");
  write_obj("more/b.obj");
  EXPECT_TRUE(fails({"bake", "art", "-o", "one"}, 1,
                    "art/a.gltf and art/a.obj would share the output one/a.bcull"));
  EXPECT_EQ(files_in("one"), Words{"b.bcull"});
  EXPECT_TRUE(fails({"bake", "art/b.obj", "more/b.obj", "-o", "two"}, 1, "would share"));
  EXPECT_FALSE(fs::exists(path("two")));
  succeed({"bake", "art", "-o", "three", "--keep-extension"});
  EXPECT_EQ(files_in("three"), (Words{"a.gltf.bcull", "a.obj.bcull", "b.obj.bcull"}));
}

using tools::MemoryBudget;

TEST(MemoryBudget, AdmitsJobsTogetherWhileTheyFit) {
  MemoryBudget budget(100);
  const MemoryBudget::Reservation first(budget, 60);
  std::atomic<bool> third_started = false;
  std::future<void> third;
  {
    const MemoryBudget::Reservation second(budget, 40);
    third = std::async(std::launch::async, [&] {
      const MemoryBudget::Reservation reservation(budget, 1);
      third_started = true;
    });
    std::this_thread::sleep_for(std::chrono::milliseconds(30));
    EXPECT_FALSE(third_started);
  }
  third.get();
  EXPECT_TRUE(third_started);
}

TEST(MemoryBudget, RunsJobsThatOutgrowItOneAtATime) {
  MemoryBudget budget(100);
  std::atomic<int> running = 0;
  std::atomic<int> ran_alone = 0;
  std::vector<std::future<void>> jobs(8);
  for (std::future<void>& job : jobs) {
    job = std::async(std::launch::async, [&] {
      MemoryBudget::Reservation reservation(budget, 10);
      std::this_thread::sleep_for(std::chrono::milliseconds(2));
      reservation.resize(500);
      ++running;
      std::this_thread::sleep_for(std::chrono::milliseconds(2));
      if (running-- == 1) ++ran_alone;
    });
  }
  jobs.clear();
  EXPECT_EQ(ran_alone, 8);
}

}  // namespace
}  // namespace backcull::test
