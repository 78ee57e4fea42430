#include "rays/from_eyes.hpp"

#include "support/parallel.hpp"

namespace backcull::visibility {
namespace {

// Lengths are in model radii, and turns in radians.

/// From any point of the box, this far is outside it.
constexpr float out_of_box = 2.1F;
constexpr float least_shift = 5e-4F;
constexpr float most_shift = 0.03F;
constexpr float least_turn = 0.01F;
constexpr float most_turn = 0.3F;
/// A ray that ends this much sooner than its lead has met an obstacle.
constexpr float least_gap = 0.002F;

constexpr std::size_t rays_per_piece = 2048;
constexpr std::size_t rays_per_lead = 64;

/// One piece of a round. It reads the findings as they were when the round began.
class Looker {
 public:
  Looker(const Findings& findings, std::vector<Lead>& found) : findings_(findings), found_(found) {}

  /// Returns how far the ray went. `to_gap` is how far from the eye an obstacle is close by.
  float look(const glm::vec3& eye, const glm::vec3& direction, float to_gap = endless) {
    findings_.tracer.look(eye, direction, hits_);
    if (hits_.empty()) return endless;
    const float distance = hits_.back().distance;
    const bool outside = !findings_.world.space.box_holds(eye);
    const auto sight_of = [&](const Hit& hit) {
      return Sight{hit.triangle, eye + hit.distance * direction, -direction,
                   outside ? endless : hit.distance};
    };
    if (std::ranges::any_of(hits_,
                            [&](const Hit& hit) { return findings_.is_new(sight_of(hit)); })) {
      findings_.tracer.add_close(eye, direction, hits_);
      for (const Hit& hit : hits_)
        found_.push_back({sight_of(hit), std::max(hit.distance - to_gap, 0.0F)});
    }
    return distance;
  }

  void look_around(Dice& dice) {
    const std::uint32_t cell = dice.below(findings_.cells.cell_count());
    const glm::vec4 eye = findings_.cells.eye_in(cell, dice);
    for (std::size_t i = 0; i < rays_per_lead; ++i) {
      if (findings_.cells.is_inner(cell)) {
        look(eye, dice.direction());
        continue;
      }
      const glm::vec3 point = dice.in_cube() * findings_.world.space.half;
      const glm::vec3 towards = glm::normalize(glm::vec3(eye) - eye.w * point);
      look(point + out_of_box * towards, -towards);
    }
  }

  /// The rays turn about the place where the lead passes an obstacle, so that they go through the
  /// same crack. Those that are stopped tell where that is.
  void follow(Lead lead, Dice& dice) {
    const Sight& sight = lead.sight;
    const float back = sight.reach == endless ? out_of_box : sight.reach * dice.uniform(0.7F, 1);
    for (std::size_t i = 0; i < rays_per_lead; ++i) {
      const float pivot = dice.below(5) == 0 ? 0 : std::min(lead.gap, back);
      const float turn = dice.any_scale(least_turn, most_turn);
      const glm::vec3 towards = glm::normalize(sight.towards + turn * dice.in_cube());
      const float shift = dice.any_scale(least_shift, most_shift);
      const glm::vec3 through = sight.point + pivot * sight.towards + shift * dice.in_cube();
      const float early = back - look(through + (back - pivot) * towards, -towards, back - pivot);
      if (early > least_gap && (lead.gap == 0 || dice.below(4) == 0)) lead.gap = early;
    }
  }

 private:
  const Findings& findings_;
  std::vector<Lead>& found_;
  std::vector<Hit> hits_;
};

/// Calls `step(looker, dice)`, which casts rays_per_lead rays, until they are spent.
template <class Step>
std::vector<Lead> run_round(const Findings& findings, double rays, std::uint64_t round,
                            const OnRays& cast, const Step& step) {
  LeadsByPiece found(static_cast<std::size_t>(rays / rays_per_piece) + 1);
  for_each_index(found.size(), 1, [&](std::size_t piece) {
    Dice dice(round, piece);
    Looker looker(findings, found[piece]);
    for (std::size_t i = 0; i < rays_per_piece; i += rays_per_lead) step(looker, dice);
    cast(rays / static_cast<double>(found.size()));
  });
  std::vector<Lead> fresh;
  for (const std::vector<Lead>& piece : found) {
    for (const Lead& lead : piece) {
      if (findings.add(lead.sight)) fresh.push_back(lead);
    }
  }
  return fresh;
}

}  // namespace

std::vector<Lead> look_around(const Findings& findings, double rays, std::uint64_t round,
                              const OnRays& cast) {
  return run_round(findings, rays, round, cast,
                   [](Looker& looker, Dice& dice) { looker.look_around(dice); });
}

std::vector<Lead> follow_leads(const Findings& findings, std::span<const Lead> leads, double rays,
                               std::uint64_t round, const OnRays& cast) {
  return run_round(findings, rays, round, cast, [&](Looker& looker, Dice& dice) {
    const float age = dice.uniform();
    const auto among = static_cast<std::size_t>(age * static_cast<float>(leads.size() - 1)) + 1;
    looker.follow(leads[leads.size() - 1 - dice.below(std::min(among, leads.size()))], dice);
  });
}

}  // namespace backcull::visibility
