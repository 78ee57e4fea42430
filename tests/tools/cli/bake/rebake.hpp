#pragma once

#include "cli/workspace.hpp"

namespace backcull::test {

/// A changed model, whose previous output is in place.
class Rebake : public Workspace {
 protected:
  void SetUp() override {
    write_obj("m.obj");
    succeed(command_);
    previous_ = read("out/m.bcull");
    std::filesystem::create_hard_link(path("out/m.bcull"), path("previous"));
    write_obj("m.obj", torus_knot(128));
  }

  void expect_only_the_previous_output() const {
    EXPECT_TRUE(read("out/m.bcull") == previous_);
    EXPECT_EQ(files_in("out"), Words{"m.bcull"});
  }

  /// Kills the command when `wait_for_a_change` in the output's folder returns.
  void expect_a_whole_output_after_a_kill(const std::function<void()>& wait_for_a_change) {
    run(command_, {.while_running = [&](int child) {
          wait_for_a_change();
          kill_process(child);
        }});
    const std::string after_kill = read("out/m.bcull");

    succeed(command_);
    EXPECT_EQ(open("out/m.bcull").meshes()[0].triangle_count, 24U * 128);
    EXPECT_TRUE(after_kill == previous_ || after_kill == read("out/m.bcull"));
    // Wherever the kill fell, neither run wrote into the old file.
    EXPECT_TRUE(read("previous") == previous_);
  }

  const Words command_{"bake", "m.obj", "-o", "out/m.bcull"};
  std::string previous_;
};

}  // namespace backcull::test
