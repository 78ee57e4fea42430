// Each middle value is rounded first, and the doubts are then measured from what is stored.

#include "pose/fit_cluster.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <map>
#include <numbers>

namespace backcull {
namespace {

/// The bits of a value from to_half_float().
std::uint32_t exact_half(double value) {
  return std::bit_cast<std::uint32_t>(static_cast<float>(value)) >> 16;
}

/// The bits of an upper bound, with room for the rounding of sums of such bounds. NaN is infinite.
/// It is never zero, which with another's bits after it would be a denormal, and slow.
std::uint32_t half_above(double value) {
  if (!(value < 0x1p60)) return 0x7F80;
  return exact_half(std::max(value, 0x1p-40) * (1 + 0x1p-7)) + 1;
}

std::uint32_t exact_pair(double first, double second) {
  return exact_half(first) << 16 | exact_half(second);
}

std::uint32_t pair_above(const glm::dvec2& both) {
  return half_above(both.x) << 16 | half_above(both.y);
}

/// Like max, but it keeps a NaN.
void raise_to(double& bound, double value) {
  if (!(value <= bound) && bound == bound) bound = value;  // NOLINT(misc-redundant-expression)
}

void raise_to(glm::dvec2& bound, const glm::dvec2& value) {
  raise_to(bound.x, value.x);
  raise_to(bound.y, value.y);
}

/// Finds the middle of a box, as half floats; or zero, if the box is empty.
template <class Vector>
class Middle {
 public:
  void add(const Vector& value) {
    low_ = glm::min(low_, value);
    high_ = glm::max(high_, value);
  }

  Vector operator*() const {
    Vector middle;
    for (int k = 0; k < Vector::length(); ++k) middle[k] = to_half_float((low_[k] + high_[k]) / 2);
    return middle;
  }

 private:
  Vector low_{std::numeric_limits<double>::max()};
  Vector high_{-std::numeric_limits<double>::max()};
};

template <class Of>
auto at_corners(const FramedTriangle& triangle, const Of& of) {
  return std::array{of(triangle.vertices[0]), of(triangle.vertices[1]), of(triangle.vertices[2])};
}

class ClusterFit {
 public:
  ClusterFit(const Rig& rig, const ClusterFrame& frame, double scale)
      : rig_(rig), frame_(frame), scale_(scale) {
    for (const FramedVertex& vertex : frame.vertices) {
      reach_ = glm::max(reach_, glm::abs(vertex.along));
      double size = 0;
      for (const auto [joint, weight] : rig.influences(vertex.vertex)) {
        held_[joint] += std::abs(weight);
        size += std::abs(weight);
      }
      raise_to(weight_size_, size);
    }
    for (const FramedTriangle& triangle : frame.triangles) {
      raise_to(sharpness_, triangle.largest_change({1, 1, 1}));
    }
    for (std::uint32_t t = 0; t < rig.targets.size(); ++t) {
      const auto moves = [&](const FramedVertex& v) {
        return offset(t, v.vertex) != glm::dvec3(0);
      };
      if (!rig.targets[t].empty() && std::ranges::any_of(frame.vertices, moves))
        moving_.push_back(t);
    }
    rounding_ = 0x1p-20 * static_cast<double>(6 + held_.size() + moving_.size());
  }

  FittedCluster run(double tolerance) {
    FittedCluster fitted;
    const std::uint32_t main_joint =
        std::ranges::max_element(held_, {}, [](const auto& entry) { return entry.second; })->first;
    for (const auto& [joint, weight] : held_) {
      if (joint != main_joint) fitted.blends.push_back(fit_blend(joint));
    }
    for (const std::uint32_t target : moving_) fitted.targets.push_back(fit_target(target));
    fitted.base = {main_joint, fit_base(tolerance / scale_ * std::numbers::sqrt3)};
    const auto has_all = [&](const FramedVertex& v) { return rig_.weight_sum(v.vertex) == 1; };
    fitted.rigid =
        fitted.blends.empty() && moving_.empty() && std::ranges::all_of(frame_.vertices, has_all);
    return fitted;
  }

 private:
  glm::dvec3 offset(std::size_t target, std::size_t vertex) const {
    return rig_.offset(target, vertex) / scale_;
  }

  PoseTerm<layout::blend::row_count> fit_blend(std::uint32_t joint) {
    const auto weight_of = [&](std::size_t vertex) { return rig_.weight(vertex, joint); };
    const auto gradient_of = [&](const FramedTriangle& triangle) {
      const auto weights = at_corners(triangle, weight_of);
      return glm::dvec2(triangle.change(0, weights), triangle.change(1, weights));
    };
    Middle<glm::dvec1> weights;
    Middle<glm::dvec2> gradients;
    for (const FramedVertex& v : frame_.vertices) weights.add(glm::dvec1(weight_of(v.vertex)));
    for (const FramedTriangle& triangle : frame_.triangles) gradients.add(gradient_of(triangle));
    const double weight = (*weights).x;
    const glm::dvec2 gradient = *gradients;

    glm::dvec2 gradient_doubt(0);
    glm::dvec2 bend_doubt(0);
    for (const FramedTriangle& triangle : frame_.triangles) {
      raise_to(gradient_doubt, glm::abs(gradient_of(triangle) - gradient));
      std::array<glm::dvec3, 3> arms = triangle.points;
      for (std::size_t k = 0; k < 3; ++k) arms[k] *= weight_of(triangle.vertices[k]) - weight;
      raise_to(bend_doubt,
               {glm::length(triangle.change(0, arms)), glm::length(triangle.change(1, arms))});
    }
    double doubt = 0;
    for (const auto& [vertex, point, along] : frame_.vertices) {
      const double excess = weight_of(vertex) - weight;
      raise_to(doubt, std::abs(excess - glm::dot(gradient, glm::dvec2(along))));
      if (point == glm::dvec3(0)) continue;
      raise_to(doubt, std::abs(excess) * glm::length(point) / (reach_.x + reach_.y + reach_.z));
    }

    middles_.push_back({joint, weight});
    const glm::dvec2 size = glm::abs(gradient) + gradient_doubt + bend_doubt;
    blend_size_ += std::abs(weight) + doubt + std::max(size.x, size.y);
    return {joint,
            {exact_half(weight) << 16 | half_above(doubt), exact_pair(gradient.x, gradient.y),
             pair_above(gradient_doubt), pair_above(bend_doubt)}};
  }

  /// The blend of the middle weights stretches by at most this many times the gain.
  double middle_size() const {
    double rest = 1;
    double size = 0;
    for (const auto [joint, weight] : middles_) {
      rest -= weight;
      size += std::abs(weight);
    }
    return size + std::abs(rest);
  }

  /// The doubts are in units of the gain, which is half of the most that a pair can stretch.
  PoseTerm<layout::target::row_count> fit_target(std::uint32_t target) const {
    const auto offset_of = [&](std::size_t vertex) { return offset(target, vertex); };
    Middle<glm::dvec3> offsets;
    std::array<Middle<glm::dvec3>, 2> gradients;
    for (const FramedVertex& v : frame_.vertices) offsets.add(offset_of(v.vertex));
    for (const FramedTriangle& triangle : frame_.triangles) {
      for (int k = 0; k < 2; ++k)
        gradients[k].add(triangle.change(k, at_corners(triangle, offset_of)));
    }
    const glm::dvec3 middle = *offsets;
    const glm::dmat2x3 gradient(*gradients[0], *gradients[1]);
    const double blended = middle_size();

    double doubt = 0;
    double largest = 0;
    for (const auto& [vertex, point, along] : frame_.vertices) {
      const glm::dvec3 rest = offset_of(vertex) - middle;
      double spread = 0;
      for (const auto [joint, weight] : middles_)
        spread += std::abs(rig_.weight(vertex, joint) - weight);
      raise_to(doubt, blended * glm::length(rest - gradient * glm::dvec2(along)) +
                          2 * spread * glm::length(rest));
      raise_to(largest, glm::length(offset_of(vertex)));
    }
    glm::dvec2 gradient_doubt(0);
    for (const FramedTriangle& triangle : frame_.triangles) {
      for (int k = 0; k < 2; ++k) {
        const auto rests =
            at_corners(triangle, [&](std::size_t v) { return offset_of(v) - middle; });
        double sum = blended * glm::length(triangle.change(k, rests) - gradient[k]);
        for (const auto [joint, weight] : middles_) {
          std::array<glm::dvec3, 3> arms = rests;
          for (std::size_t i = 0; i < 3; ++i)
            arms[i] *= rig_.weight(triangle.vertices[i], joint) - weight;
          sum += 2 * glm::length(triangle.change(k, arms));
        }
        raise_to(gradient_doubt[k], sum);
      }
    }
    const double slack =
        rounding_ * blend_size_ * (largest + glm::length(gradient[0]) + glm::length(gradient[1]));
    return {
        target,
        {exact_pair(gradient[0].x, gradient[1].x), exact_pair(gradient[0].y, gradient[1].y),
         exact_pair(gradient[0].z, gradient[1].z), exact_pair(middle.x, middle.y),
         exact_half(middle.z) << 16 | half_above(doubt + slack * (1 + 2 * (reach_.x + reach_.y))),
         pair_above(gradient_doubt + slack + own_rounding() * largest)}};
  }

  /// Of this file's doubles, which a sliver magnifies.
  glm::dvec2 own_rounding() const { return 0x1p-44 * weight_size_ * sharpness_; }

  /// Weights that sum to s put a vertex s times as far from the origin as the normalised ones do. A
  /// factor that is common to a triangle does not turn it.
  glm::dvec2 sum_slope() const {
    glm::dvec2 slope(0);
    for (const FramedTriangle& triangle : frame_.triangles) {
      auto sums = at_corners(triangle, [&](std::size_t v) { return rig_.weight_sum(v); });
      const double median =
          std::max(std::min(sums[0], sums[1]), std::min(std::max(sums[0], sums[1]), sums[2]));
      for (double& sum : sums) sum = std::abs(sum / median - 1);
      raise_to(slope, triangle.largest_change(sums));
    }
    return slope;
  }

  /// `tolerance` is the furthest that a vertex may move after the bake, in mesh space.
  std::array<std::uint32_t, layout::base::row_count> fit_base(double tolerance) const {
    glm::dvec2 slope(frame_.has_facing ? 0 : std::numeric_limits<double>::infinity());
    for (const FramedTriangle& triangle : frame_.triangles)
      raise_to(slope, glm::abs(triangle.slope));
    double sum_error = 0;
    for (const FramedVertex& v : frame_.vertices) {
      raise_to(sum_error, std::abs(rig_.weight_sum(v.vertex) - 1));
    }
    const double slack = rounding_ * blend_size_;
    const glm::dvec2 play = tolerance * weight_size_ * sharpness_ + own_rounding() +
                            slack * (frame_.has_facing ? 1.0 + slope : glm::dvec2(1));
    const double shift = tolerance * weight_size_ + slack * (1 + reach_.x + reach_.y + reach_.z);

    std::array<std::uint32_t, layout::base::row_count> words;
    for (int k = 0; k < 3; ++k) {
      words[layout::base::centre + k] =
          std::bit_cast<std::uint32_t>(static_cast<float>(frame_.centre[k]));
      words[layout::base::axes + k] = exact_pair(frame_.axes[0][k], frame_.axes[2][k]);
    }
    words[layout::base::reach] = pair_above(reach_);
    words[layout::base::height] = pair_above({reach_.z, shift});
    words[layout::base::slope] = pair_above(slope + 0x1p-30);
    words[layout::base::sum_slope] = pair_above(sum_slope());
    words[layout::base::sum_error] = pair_above({sum_error, std::max(play.x, play.y)});
    return words;
  }

  const Rig& rig_;
  const ClusterFrame& frame_;
  double scale_;
  glm::dvec3 reach_{0};
  std::map<std::uint32_t, double> held_;  ///< Each joint's weights, summed.
  std::vector<std::uint32_t> moving_;     ///< The targets that move a vertex.
  double weight_size_ = 0;                ///< The most that a vertex's weights sum to, unsigned.
  glm::dvec2 sharpness_{0};               ///< The largest change of what stays within ±1.
  /// Bounds the runtime's rounding, for each unit of the gain and of what multiplies a matrix.
  double rounding_;
  std::vector<Influence> middles_;  ///< The blends' weights.
  double blend_size_ = 1;           ///< The sum of all that multiplies a matrix.
};

}  // namespace

FittedCluster fit_cluster(const Rig& rig, const ClusterFrame& frame, double scale,
                          double tolerance) {
  return ClusterFit(rig, frame, scale).run(tolerance);
}

}  // namespace backcull
