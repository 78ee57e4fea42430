#include "order/tour.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

namespace backcull {
namespace {

/// In 64ths, the part of their reward that two sharers earn from 0, 1, 2, … steps apart. At one
/// step it is in their distance already.
constexpr std::array<std::uint8_t, 9> still_cached{0, 0, 48, 42, 37, 33, 29, 25, 22};
constexpr int cache_reach = still_cached.size() - 1;

/// The same for any difference of places, without a branch.
int cached_at(int steps) {
  constexpr int middle = layout::max_group_clusters + 1;
  static constexpr auto table = [] {
    std::array<std::uint8_t, 2 * middle + 1> parts{};
    for (int i = 0; i <= cache_reach; ++i) parts[middle + i] = parts[middle - i] = still_cached[i];
    return parts;
  }();
  return table[middle + steps];
}

/// The path has the distanceless stop at both ends, so every real stop has two neighbours.
class Tour {
 public:
  explicit Tour(const Distances& distances)
      : distance_(distances), count_(static_cast<int>(distances.size())), places_(count_ + 1) {
    near_.reserve(count_);
    for (int a = 0; a < count_; ++a) near_.push_back(distances.nearest(a));
    path_.resize(count_ + 2, static_cast<std::uint16_t>(count_));
    std::iota(path_.begin() + 1, path_.end() - 1, std::uint16_t{0});
    renumber(1, count_);
  }

  void go_to_nearest() {
    for (int place = 1; place < count_; ++place) {
      const int next = places_[nearest_after(place)];
      std::swap(path_[place + 1], path_[next]);
      renumber(place + 1, place + 1);
      renumber(next, next);
    }
  }

  /// Without sharers each change shortens the path, so this ends. With them a change's gain is only
  /// nearly right, and changes could go round in a circle, so each stop starts only a few.
  void improve(std::span<const Sharers> sharers) {
    sharers_ = sharers;
    std::vector<int> moves_left(count_, sharers.empty() ? std::numeric_limits<int>::max() : 2);
    waiting_.assign(path_.begin() + 1, path_.end() - 1);
    is_waiting_.assign(count_ + 1, 1);
    while (!waiting_.empty()) {
      const int a = waiting_.back();
      waiting_.pop_back();
      is_waiting_[a] = 0;
      if (moves_left[a] > 0 && (improve_side(a, 1) || improve_side(a, -1))) --moves_left[a];
    }
  }

  std::vector<std::uint16_t> stops() const { return {path_.begin() + 1, path_.end() - 1}; }

 private:
  int nearest_after(int place) const {
    const int from = path_[place];
    for (const std::int32_t entry : near_[from]) {
      if (entry >= 0 && places_[entry & 0xFFFF] > place) return entry & 0xFFFF;
    }
    int best = std::numeric_limits<int>::max();
    for (int i = place + 1; i <= count_; ++i) {
      best = std::min(best, distance_(from, path_[i]) << 16 | path_[i]);
    }
    return best & 0xFFFF;
  }

  /// Tries to replace the step from `a` to its neighbour on one side by a step to a nearer stop.
  bool improve_side(int a, int side) {
    const int at_a = places_[a];
    const int b = path_[at_a + side];
    const int step = distance_(a, b);
    const int slack = slack_of(a);
    for (const std::int32_t entry : near_[a]) {
      const int gain = step - (entry >> 16);
      if (entry < 0 || gain <= -slack) break;
      const int c = entry & 0xFFFF;
      const int at_c = places_[c];
      const int d = path_[at_c + side];
      if (d == a || c == b) continue;
      const int back = side < 0 ? 1 : 0;
      const int first = std::min(at_a, at_c) + 1 - back;
      const int last = std::max(at_a, at_c) - back;
      const int by_reversing = gain + distance_(c, d) - distance_(b, d);
      if (by_reversing > -slack && by_reversing + reuse_by_reversing(first, last) > 0) {
        reverse(first, last);
        return wake({a, b, c, d});
      }
      const int e = path_[at_c - side];
      const int by_moving =
          gain + distance_(c, d) + distance_(c, e) - distance_(c, b) - distance_(d, e);
      if (by_moving > -slack && by_moving + reuse_by_moving(at_c, at_a - back) > 0) {
        move(at_c, at_a - back);
        return wake({a, b, c, d, e});
      }
    }
    return false;
  }

  /// How much longer a change at `a` may make the steps, in the hope of more reuse.
  int slack_of(int a) const {
    int most = 0;
    if (sharers_.empty()) return most;
    for (const Sharer& sharer : sharers_[a]) most = std::max<int>(most, sharer.reward);
    return most;
  }

  int reward_between(int a, int b) const {
    int reward = 0;
    if (a == count_) return reward;
    for (const Sharer& sharer : sharers_[a]) reward += sharer.stop == b ? sharer.reward : 0;
    return reward;
  }

  int reuse_by_reversing(int first, int last) const {
    if (sharers_.empty()) return 0;
    int gain = 0;
    const auto add_outside = [&](int from, int to) {
      for (int place = std::max(from, 1); place <= std::min(to, count_); ++place) {
        for (const auto [stop, reward] : sharers_[path_[place]]) {
          const int now = places_[stop];
          const int inside = int{now >= first} & int{now <= last};
          const int then = now + inside * (first + last - 2 * now);
          gain += reward * (cached_at(then - place) - cached_at(now - place));
        }
      }
    };
    add_outside(first - cache_reach, first - 1);
    add_outside(last + 1, last + cache_reach);
    return gain / 64;
  }

  /// Of the other stops that it parts or brings together, it counts only the nearest two.
  int reuse_by_moving(int from, int after) const {
    if (sharers_.empty()) return 0;
    int gain = cached_at(2) * (reward_between(path_[after], path_[after + 1]) -
                               reward_between(path_[from - 1], path_[from + 1]));
    for (const auto [stop, reward] : sharers_[path_[from]]) {
      const int now = places_[stop];
      const int steps = now <= after ? after + 1 - now : now - after;
      gain += reward * (cached_at(steps) - cached_at(now - from));
    }
    return gain / 64;
  }

  void reverse(int first, int last) {
    std::reverse(path_.begin() + first, path_.begin() + last + 1);
    renumber(first, last);
  }

  /// Puts the stop at `from` right after the one now at `after`.
  void move(int from, int after) {
    const auto at = [&](int place) { return path_.begin() + place; };
    if (from < after) {
      std::rotate(at(from), at(from + 1), at(after + 1));
      renumber(from, after);
    } else {
      std::rotate(at(after + 1), at(from), at(from + 1));
      renumber(after + 1, from);
    }
  }

  void renumber(int first, int last) {
    for (int i = first; i <= last; ++i) places_[path_[i]] = static_cast<std::uint16_t>(i);
  }

  bool wake(std::initializer_list<int> stops) {
    for (const int stop : stops) {
      if (std::exchange(is_waiting_[stop], 1) == 0) waiting_.push_back(stop);
    }
    return true;
  }

  const Distances& distance_;
  std::span<const Sharers> sharers_;
  int count_;
  std::vector<std::array<std::int32_t, Distances::near_count>> near_;
  std::vector<std::uint16_t> path_;
  std::vector<std::uint16_t> places_;
  std::vector<int> waiting_;
  std::vector<std::uint8_t> is_waiting_;  ///< Always set for the distanceless stop.
};

}  // namespace

std::vector<std::uint16_t> find_tour(const Distances& distances, std::span<const Sharers> sharers) {
  Tour tour(distances);
  tour.go_to_nearest();
  tour.improve({});
  if (!sharers.empty()) tour.improve(sharers);
  return tour.stops();
}

}  // namespace backcull
