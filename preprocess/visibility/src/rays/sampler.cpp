#include "rays/sampler.hpp"

#include "rays/from_eyes.hpp"
#include "rays/from_targets.hpp"

namespace backcull::visibility {
namespace {

// The parts of a round's rays. Leads get the rest.
constexpr double from_targets = 0.5;
constexpr double from_any_eye = 0.05;
/// The part of a first idea's rays that go to every pair of target and cell alike.
constexpr double swept = 0.4;

/// Leads are followed in several steps, so that each can start from what the last one found.
constexpr int lead_steps = 12;
constexpr std::size_t fewest_leads = 4096;
constexpr std::size_t most_leads = 1 << 20;
/// The lead of a target whose triangles are smaller than this, in square radii, is less likely to
/// be kept. Such targets cost much to draw, and cover few pixels.
constexpr float worthy_area = 1e-3F;

class Sampler {
 public:
  Sampler(const Findings& findings, std::uint64_t seed, const OnRays& cast)
      : findings_(findings),
        targets_(findings),
        cast_(cast),
        round_(seed << 32),
        dice_(round_++, 0) {}

  void sweep(double rays) {
    const double pairs = static_cast<double>(findings_.targets.triangles.cluster_count()) *
                         findings_.cells.cell_count() / 2;
    targets_.sweep(static_cast<float>(std::min(rays / pairs, 64.0)), round_++, cast_);
  }

  /// Returns how many sights were new.
  std::size_t run_round(double rays) {
    const std::size_t before = found_;
    for (const std::vector<Lead>& piece : targets_.search(rays * from_targets, round_++, cast_))
      keep(piece);
    keep(look_around(findings_, rays * from_any_eye, round_++, cast_));
    for (int step = 0; step < lead_steps && !leads_.empty(); ++step) {
      const std::size_t recent =
          std::min({leads_.size(), std::max(fewest_leads, found_ / 6), most_leads});
      keep(follow_leads(findings_, std::span(leads_).last(recent),
                        rays * (1 - from_targets - from_any_eye) / lead_steps, round_++, cast_));
    }
    return found_ - before;
  }

 private:
  void keep(std::span<const Lead> fresh) {
    found_ += fresh.size();
    if (leads_.size() > 2 * most_leads) leads_.erase(leads_.begin(), leads_.end() - most_leads);
    for (const Lead& lead : fresh) {
      const std::uint32_t target = findings_.targets.of_triangle[lead.sight.triangle];
      const auto triangles = static_cast<float>(findings_.targets.triangles.cluster(target).size());
      const float worth = std::sqrt(std::sqrt(targets_.area_of(target) / triangles / worthy_area));
      if (dice_.uniform() < worth) leads_.push_back(lead);
    }
  }

  const Findings& findings_;
  FromTargets targets_;
  const OnRays& cast_;
  std::uint64_t round_;
  Dice dice_;
  std::vector<Lead> leads_;
  std::size_t found_ = 0;
};

}  // namespace

void sample_roughly(const Findings& findings, double rays, const OnRays& cast) {
  if (findings.world.triangle_count() == 0) return;
  Sampler sampler(findings, 1, cast);
  sampler.sweep(rays * swept);
  constexpr int rounds = 2;
  for (int i = 0; i < rounds && sampler.run_round(rays * (1 - swept) / rounds) > 0;) ++i;
}

void sample_finely(const Findings& findings, double rays, const OnRays& cast) {
  if (findings.world.triangle_count() == 0) return;
  Sampler sampler(findings, 2, cast);
  constexpr int rounds = 8;
  for (int i = 0; i < rounds && sampler.run_round(rays / rounds) > 0;) ++i;
}

}  // namespace backcull::visibility
