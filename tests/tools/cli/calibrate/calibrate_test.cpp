#include "support/run_program.hpp"

#include <gtest/gtest.h>

namespace backcull::test {
namespace {

double number_after(const std::string& label, const std::string& text) {
  return std::stod(text.substr(text.find(label) + label.size()));
}

TEST(Calibrate, DividesTheClusterTimeByAGivenTriangleTime) {
  const Outcome outcome = run_backcull({"calibrate", "--triangle-time", "0.25"});
  ASSERT_EQ(outcome.status, 0) << outcome;
  const double t = number_after("t = ", outcome.out);
  EXPECT_GT(t, 0);
  EXPECT_EQ(number_after("r = ", outcome.out), 0.25);
  EXPECT_NEAR(number_after("--test-cost ", outcome.out), 4 * t, 0.05 * t);
  EXPECT_EQ(outcome.out.find("d = "), std::string::npos);
  EXPECT_EQ(outcome.err, "");
}

TEST(Calibrate, DividesAGivenDrawTimeLikewise) {
  const Outcome outcome = run_backcull({"calibrate", "--triangle-time=0.25", "--draw-time=30"});
  ASSERT_EQ(outcome.status, 0) << outcome;
  EXPECT_EQ(number_after("--draw-cost ", outcome.out), 120);
  for (const char* value : {"-1", "nan", "inf", "fast"}) {
    const Outcome refused = run_backcull({"calibrate", std::string("--draw-time=") + value});
    EXPECT_EQ(refused.status, 2) << refused;
    EXPECT_NE(refused.err.find("--draw-time"), std::string::npos) << refused;
  }
}

TEST(Calibrate, RefusesATriangleTimeThatIsNotPositive) {
  for (const char* value : {"0", "-1", "nan", "inf", "fast"}) {
    const Outcome outcome = run_backcull({"calibrate", std::string("--triangle-time=") + value});
    EXPECT_EQ(outcome.status, 2) << outcome;
    EXPECT_NE(outcome.err.find("--triangle-time"), std::string::npos) << outcome;
  }
}

}  // namespace
}  // namespace backcull::test
