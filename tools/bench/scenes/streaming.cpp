#include "scenes/streaming.hpp"

#include "failure.hpp"
#include "harness/workload.hpp"
#include "maths/random.hpp"
#include "models/crowd.hpp"

#include <backcull/scene.hpp>

#include <nlohmann/json.hpp>

#include <cmath>
#include <cstdint>
#include <numeric>
#include <stdexcept>
#include <utility>
#include <vector>

namespace backcull::tools {
namespace {

/// A field whose places are filled one at a time.
class StreamedField {
 public:
  StreamedField(const Mesh& mesh, std::size_t count)
      : places_(crowd_field(mesh, count, 1)), views_(crowd_views(count)), indices_(count) {
    for (const std::uint32_t place : random_places(count)) add(place);
  }

  /// In batches, so that an index or a node seldom goes straight back to where it was.
  void replace_at_random(std::size_t count) {
    for (std::size_t done = 0; done < count; done += places_.size() / 10) {
      const std::vector<std::uint32_t> places = random_places(places_.size() / 10);
      for (const std::uint32_t place : places) remove(place);
      for (const std::uint32_t place : places) add(place);
    }
  }

  /// Each row goes from the back to the front, and at the end the views follow.
  void sweep() {
    const double rows = std::ceil(std::sqrt(static_cast<double>(places_.size())));
    const double step = rows * crowd_spacing;
    for (std::uint32_t place = 0; place < places_.size(); ++place) {
      remove(place);
      places_[place].world_from_object(2, 3) += step;
      add(place);
    }
    for (ViewOptions& view : views_) {
      for (std::size_t r = 0; r < 4; ++r) {
        view.clip_from_world(r, 3) -= step * view.clip_from_world(r, 2);
      }
    }
  }

  double cull_time_over_fresh() const {
    const Scene fresh = value_or_throw(Scene::create(places_));
    std::vector<VisibleInstance> instances(scene_.instance_count());
    std::vector<Range> ranges(scene_.max_ranges() / 8);
    const auto cull_all = [&](const Scene& scene) {
      std::size_t draws = 0;
      for (const ViewOptions& view : views_) {
        const SceneResult result = scene.cull(View(view), {instances, ranges});
        if (result.overflowed) throw std::runtime_error("over an eighth of the field is in view");
        draws += result.ranges.size();
      }
      return draws;
    };
    if (cull_all(scene_) != cull_all(fresh)) {
      throw std::runtime_error("a scene that was changed and a new one disagree");
    }
    const std::vector<double> seconds =
        median_seconds({[&] { return cull_all(scene_); }, [&] { return cull_all(fresh); }});
    return seconds[0] / seconds[1];
  }

  nlohmann::ordered_json time_changes() {
    constexpr std::size_t changes = 500;
    std::vector<double> adds, removes, hides, moves;
    const auto time_each = [&](const auto& places, std::vector<double>& samples,
                               const auto& change) {
      const auto all = [&] {
        for (const std::uint32_t place : places) change(place);
      };
      samples.push_back(seconds_of(all) / changes);
    };
    for (int round = 0; round < 21; ++round) {
      const std::vector<std::uint32_t> gone = random_places(changes);
      time_each(gone, removes, [&](std::uint32_t place) { remove(place); });
      time_each(gone, adds, [&](std::uint32_t place) { add(place); });
      const std::vector<std::uint32_t> hidden = random_places(changes);
      time_each(hidden, hides, [&](std::uint32_t p) { scene_.set_hidden(indices_[p], true); });
      for (const std::uint32_t place : hidden) scene_.set_hidden(indices_[place], false);
      time_each(random_places(changes), moves, [&](std::uint32_t place) {
        places_[place].world_from_object(0, 3) += round % 2 == 0 ? 0.1 : -0.1;
        scene_.move(indices_[place], places_[place].world_from_object);
        scene_.refit();
      });
    }
    return {{"seconds_add", median_of(adds)},
            {"seconds_remove", median_of(removes)},
            {"seconds_hide", median_of(hides)},
            {"seconds_move", median_of(moves)}};
  }

 private:
  void add(std::uint32_t place) { indices_[place] = value_or_throw(scene_.add(places_[place])); }

  void remove(std::uint32_t place) {
    if (const auto error = scene_.remove(indices_[place])) throw std::runtime_error(error->message);
  }

  /// No two are the same.
  std::vector<std::uint32_t> random_places(std::size_t count) {
    if (deck_.empty()) {
      deck_.resize(places_.size());
      std::iota(deck_.begin(), deck_.end(), 0U);
    }
    for (std::size_t i = 0; i < count; ++i) {
      std::swap(deck_[i], deck_[i + random_.below(static_cast<std::uint32_t>(deck_.size() - i))]);
    }
    return {deck_.begin(), deck_.begin() + static_cast<std::ptrdiff_t>(count)};
  }

  std::vector<Placement> places_;
  std::vector<ViewOptions> views_;
  std::vector<std::uint32_t> indices_;  ///< By place.
  std::vector<std::uint32_t> deck_;
  Random random_{2};
  Scene scene_ = value_or_throw(Scene::create());
};

}  // namespace

nlohmann::ordered_json bench_streaming(const Mesh& mesh, std::size_t count) {
  StreamedField field(mesh, count);
  nlohmann::ordered_json figures{{"instances", count}, {"grown", field.cull_time_over_fresh()}};
  field.replace_at_random(3 * count);
  figures["replaced"] = field.cull_time_over_fresh();
  figures.update(field.time_changes());
  field.sweep();
  field.sweep();
  figures["swept"] = field.cull_time_over_fresh();
  return figures;
}

}  // namespace backcull::tools
