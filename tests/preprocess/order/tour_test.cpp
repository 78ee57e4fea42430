// The distances between stops, and the path through them.
#include "order/tour.hpp"

#include "maths/random.hpp"
#include "stage_input.hpp"
#include "support/targets.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <bitset>
#include <climits>

namespace backcull::test {
namespace {

/// Each is culled from an arc of the eyes, as a cluster is, and lies anywhere in a square.
std::vector<Stop> random_stops(std::size_t count, Random& random) {
  std::vector<Stop> stops(count);
  for (Stop& stop : stops) {
    const std::size_t first = random.below(sample_count);
    for (std::size_t i = first; i < first + 200; ++i) {
      stop.culled_from[i % sample_count / 64] |= std::uint64_t{1} << i % 64;
    }
    stop.place = {static_cast<std::int16_t>(random.below(300)),
                  static_cast<std::int16_t>(random.below(300)), 7};
  }
  return stops;
}

int plain_distance(const Stop& a, const Stop& b) {
  int sum = 0;
  for (std::size_t w = 0; w < a.culled_from.size(); ++w) {
    sum += static_cast<int>(std::bitset<64>(a.culled_from[w] ^ b.culled_from[w]).count());
  }
  for (std::size_t k = 0; k < 3; ++k) sum += std::abs(a.place[k] - b.place[k]);
  return sum;
}

int length_of(std::span<const std::uint16_t> path, std::span<const Stop> stops) {
  int sum = 0;
  for (std::size_t i = 1; i < path.size(); ++i) {
    sum += plain_distance(stops[path[i - 1]], stops[path[i]]);
  }
  return sum;
}

TEST(Tour, DistancesAreThePlainSumsOnEveryInstructionSet) {
  Random random(1);
  for (const std::uint32_t count : {2, 31, 32, 33, 70}) {
    const std::vector<Stop> stops = random_stops(count, random);
    for_each_target([&](const char* target) {
      SCOPED_TRACE(target);
      const Distances distances(stops, 5);
      for (std::uint32_t a = 0; a < count; ++a) {
        int least = INT_MAX;
        for (std::uint32_t b = 0; b < count; ++b) {
          ASSERT_EQ(distances(a, b), 5 + plain_distance(stops[a], stops[b]));
          if (b != a) least = std::min(least, distances(a, b));
        }
        ASSERT_EQ(distances(a, count), 0);
        const std::int32_t nearest = distances.nearest(a)[0];
        ASSERT_EQ(nearest >> 16, least);
        ASSERT_EQ(distances(a, nearest & 0xFFFF), least);
      }
    });
  }
}

TEST(Tour, VisitsEachStopOnceEvenIfAllAreAlike) {
  Random random(2);
  for (const std::size_t count : {1, 2, 3, 17, 512}) {
    for (const std::vector<Stop>& stops : {random_stops(count, random), std::vector<Stop>(count)}) {
      const std::vector<std::uint16_t> tour = find_tour(Distances(stops, 0));
      std::vector<std::uint32_t> visited(tour.begin(), tour.end());
      std::ranges::sort(visited);
      EXPECT_EQ(visited, numbers_below(count));
    }
  }
}

TEST(Tour, RunsAlongALineFromEndToEndThoughItStartsInTheMiddle) {
  std::vector<Stop> stops(101);
  for (std::size_t i = 0; i < stops.size(); ++i) {
    stops[i].place[0] = static_cast<std::int16_t>((50 + 37 * i) % 101);
  }
  EXPECT_EQ(length_of(find_tour(Distances(stops, 0)), stops), 100);
}

TEST(Tour, BringsSharersWithinACachesReachWhereThatCostsNothing) {
  // All steps are alike, and each stop shares with the one 20 places on.
  const std::vector<Stop> stops(40);
  std::vector<Sharers> sharers(stops.size());
  for (std::size_t i = 0; i < sharers.size(); ++i) {
    sharers[i][0] = {static_cast<std::uint16_t>((i + 20) % 40), 50};
  }
  const auto pairs_near = [](const std::vector<std::uint16_t>& tour) {
    int count = 0;
    for (int i = 0; i < 20; ++i) {
      count += std::abs(std::ranges::find(tour, i) - std::ranges::find(tour, i + 20)) <= 8 ? 1 : 0;
    }
    return count;
  };
  const Distances distances(stops, 100);
  std::vector<std::uint16_t> tour = find_tour(distances, sharers);
  EXPECT_GE(pairs_near(tour), pairs_near(find_tour(distances)) + 10);
  std::ranges::sort(tour);
  EXPECT_TRUE(std::ranges::equal(tour, numbers_below(40)));
}

TEST(Tour, ComesCloseToTheShortestOfAllPaths) {
  Random random(3);
  int found = 0;
  int shortest = 0;
  for (int trial = 0; trial < 30; ++trial) {
    const std::vector<Stop> stops = random_stops(7, random);
    found += length_of(find_tour(Distances(stops, 0)), stops);
    std::array<std::uint16_t, 7> path{0, 1, 2, 3, 4, 5, 6};
    int least = INT_MAX;
    do {
      least = std::min(least, length_of(path, stops));
    } while (std::ranges::next_permutation(path).found);
    shortest += least;
  }
  EXPECT_LE(found, shortest * 103 / 100);
}

}  // namespace
}  // namespace backcull::test
