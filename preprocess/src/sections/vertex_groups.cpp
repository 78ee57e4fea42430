// A group is shaded whenever a triangle needs one of its vertices and the cache has none. Those on
// a cluster's border are needed again far on in the index buffer, so in order of first use each
// would bring three others back with it. Instead it goes with those that are needed there too.

#include "sections/vertex_groups.hpp"

#include "support/parallel.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace backcull {
namespace {

constexpr std::size_t group_size = 4;
/// The vertices, in order of first use, from which a group is chosen.
constexpr std::size_t window = 32;
/// Uses this many triangles apart are separate visits,
constexpr std::uint32_t gap = 64;
/// and from this many on, one is no help to the other.
constexpr float reach = 200;
/// Four in a row that are all done within this many triangles need no better partners.
constexpr float brief = 16;
/// A vertex that is needed again would be a burden to any other group, so it is preferred.
constexpr float relief = 0.65F;

/// The triangles at which a vertex is used: the first, one between if there are three visits, and
/// the last.
using Visits = std::array<std::uint32_t, 3>;

class Grouping {
 public:
  Grouping(std::span<std::uint32_t> vertices, std::span<const Visits> visits)
      : vertices_(vertices) {
    // Places past the end are too far from any group to be chosen.
    for (std::vector<float>& times : times_) times.assign(vertices.size() + window, 1e20F);
    for (std::size_t i = 0; i < vertices.size(); ++i) {
      for (std::size_t k = 0; k < times_.size(); ++k) {
        times_[k][i] = static_cast<float>(visits[i][k] - visits[0][0]);
      }
    }
  }

  /// Brings the best partners of the vertex at `seed` to the places after it.
  void fill_group(std::size_t seed) {
    const float* first = &times_[0][seed];
    const float* middle = &times_[1][seed];
    const float* last = &times_[2][seed];
    if (*std::max_element(last, last + group_size) - first[0] < brief) return;
    for (auto& misses : misses_) misses.fill(reach);
    for (std::size_t member = 0; member + 1 < group_size; ++member) {
      const std::array joined{first[member], middle[member], last[member]};
      const auto miss = [&](float time, float so_far) {
        return std::min(std::min(std::abs(time - joined[0]), std::abs(time - joined[1])),
                        std::min(std::abs(time - joined[2]), so_far));
      };
      std::array<float, window> costs;
      for (std::size_t i = 0; i < window; ++i) {
        misses_[0][i] = miss(middle[i], misses_[0][i]);
        misses_[1][i] = miss(last[i], misses_[1][i]);
        const float to_middle = std::min(middle[i] - first[i], reach);
        const float to_last = std::min(last[i] - middle[i], reach);
        costs[i] = std::abs(first[i] - first[0]) + std::min(misses_[0][i], to_middle) +
                   misses_[1][i] - relief * (to_middle + to_last);
      }
      swap(seed, member + 1, least_after(costs, member));
    }
  }

 private:
  static std::size_t least_after(const std::array<float, window>& costs, std::size_t member) {
    return static_cast<std::size_t>(std::min_element(costs.begin() + member + 1, costs.end()) -
                                    costs.begin());
  }

  void swap(std::size_t seed, std::size_t a, std::size_t b) {
    std::swap(vertices_[seed + a], vertices_[seed + b]);
    for (std::vector<float>& times : times_) std::swap(times[seed + a], times[seed + b]);
    for (auto& misses : misses_) std::swap(misses[a], misses[b]);
  }

  std::span<std::uint32_t> vertices_;
  std::array<std::vector<float>, 3> times_;  ///< The visits, from the first of all.
  /// How far each candidate's middle and last visit are from the group's nearest.
  std::array<std::array<float, window>, 2> misses_{};
};

}  // namespace

std::vector<std::uint32_t> group_vertices(std::span<const std::uint32_t> indices,
                                          std::size_t vertex_count) {
  constexpr std::uint32_t unused = ~0U;
  std::vector<std::uint32_t> places(vertex_count, unused);
  std::vector<std::uint32_t> vertices = with_room<std::uint32_t>(vertex_count);
  std::vector<Visits> visits = with_room<Visits>(vertex_count);
  for (std::size_t i = 0; i < indices.size(); ++i) {
    const auto triangle = static_cast<std::uint32_t>(i / 3);
    std::uint32_t& place = places[indices[i]];
    if (place == unused) {
      place = static_cast<std::uint32_t>(vertices.size());
      vertices.push_back(indices[i]);
      visits.push_back({triangle, triangle, triangle});
    }
    auto& [first, middle, last] = visits[place];
    if (triangle - last > gap && last - first > gap) middle = last;
    last = triangle;
  }
  for_each_slice(vertices.size(), light_work, [&](std::size_t first, std::size_t end) {
    const std::size_t count = end - first;
    if (count <= group_size) return;
    Grouping grouping({&vertices[first], count}, {&visits[first], count});
    for (std::size_t seed = 0; seed + group_size < count; seed += group_size) {
      grouping.fill_group(seed);
    }
  });
  return vertices;
}

}  // namespace backcull
