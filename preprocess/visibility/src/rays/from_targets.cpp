#include "rays/from_targets.hpp"

#include "support/parallel.hpp"

#include <numeric>

namespace backcull::visibility {
namespace {

// The rays for a cell, by what else is known of the target. If all the cells around it see the
// target, the weight is 1 more than the first of these.
constexpr float seen_next_door = 0.2F;
constexpr float seen_elsewhere = 0.08F;
constexpr float never_seen = 0.03F;

/// The part of the rays that choose their triangle evenly, and not by its area.
constexpr float by_count = 0.2F;

constexpr std::size_t targets_per_piece = 32;
/// More in one go would hold up the progress bar, and find nothing.
constexpr float most_for_a_cell = 1 << 16;

/// A plane has part of a cell in front of it only if it has a corner there.
void add_facing(const World& world, const CellTree& cells, std::uint32_t triangle,
                std::span<std::uint64_t> row) {
  const glm::vec3& normal = world.facets[triangle].normal;
  if (normal == glm::vec3(0)) return;
  const glm::vec4 plane(normal,
                        -glm::dot(normal, world.points[world.corners[3 * std::size_t{triangle}]]));
  for (std::uint32_t cell = 0; cell < cells.cell_count(); ++cell) {
    if (!has_bit(row, cell) && (world.drawn[triangle].both_sides || cells.reaches(cell, plane))) {
      set_bit(row, cell);
    }
  }
}

}  // namespace

FromTargets::FromTargets(const Findings& findings)
    : findings_(findings),
      areas_(findings.targets.triangles.triangles.size()),
      facing_(findings.targets.triangles.cluster_count(), findings.cells.cell_count()) {
  const Partition& targets = findings.targets.triangles;
  for_each_index(targets.cluster_count(), 256, [&](std::size_t target) {
    float sum = 0;
    for (std::uint32_t i = targets.starts[target]; i < targets.starts[target + 1]; ++i) {
      areas_[i] = sum += findings.world.facets[targets.triangles[i]].area;
      add_facing(findings.world, findings.cells, targets.triangles[i], facing_.row(target));
    }
  });
}

// What is missed of a target falls as its area over the rays. The sum of that is least when the
// rays go by the root of the area.
template <class Visit>
void FromTargets::weigh_cells(std::uint32_t target, const Visit& visit) const {
  const std::span<const std::uint64_t> seen = findings_.seen.row(target);
  const bool any = std::ranges::any_of(seen, std::identity());
  const float size = std::sqrt(area_of(target));
  for_each_bit_but(facing_.row(target), seen, [&](std::uint32_t cell) {
    const float around = any ? findings_.cells.part_around(cell, seen) : 0;
    visit(cell, size * (around > 0 ? seen_next_door + around * around
                        : any      ? seen_elsewhere
                                   : never_seen));
  });
}

std::uint32_t FromTargets::triangle_of(std::uint32_t target, Dice& dice) const {
  const Partition& targets = findings_.targets.triangles;
  std::uint32_t first = targets.starts[target];
  std::uint32_t count = targets.starts[target + 1] - first;
  if (count == 1) return targets.triangles[first];
  const float choice = dice.uniform();
  if (choice < by_count) return targets.triangles[first + dice.below(count)];
  const float area = (choice - by_count) / (1 - by_count) * area_of(target);
  // A binary search without branches, which would be guessed wrong half of the time.
  for (; count > 1; count -= count / 2)
    first += areas_[first + count / 2 - 1] < area ? count / 2 : 0;
  return targets.triangles[first];
}

void FromTargets::try_cell(std::uint32_t target, std::uint32_t cell, std::uint32_t rays, Dice& dice,
                           std::vector<Lead>* leads) const {
  const auto& [world, tracer, cells, targets, seen] = findings_;
  for (; rays > 0 && !seen.has(target, cell); --rays) {
    const std::uint32_t triangle = triangle_of(target, dice);
    const glm::vec3 point = world.point_on(triangle, dice);
    const glm::vec4 eye = cells.eye_in(cell, dice);
    const glm::vec3 towards = glm::vec3(eye) - eye.w * point;
    if (!world.faces(triangle, towards)) continue;
    const std::optional<Sight> sight =
        tracer.sight_from(triangle, point, glm::normalize(towards), cells.is_inner(cell));
    if (sight && findings_.add(*sight) && leads != nullptr) leads->push_back({*sight});
  }
}

void FromTargets::sweep(float rays_each, std::uint64_t round, const OnRays& cast) const {
  const std::uint32_t count = findings_.targets.triangles.cluster_count();
  for_each_slice(count, 8 * targets_per_piece, [&](std::size_t first, std::size_t end) {
    Dice dice(round, first);
    for (auto target = static_cast<std::uint32_t>(first); target < end; ++target) {
      for_each_bit_but(facing_.row(target), findings_.seen.row(target), [&](std::uint32_t cell) {
        try_cell(target, cell, dice.about(rays_each), dice, nullptr);
      });
    }
    cast(rays_each * static_cast<double>((end - first) * findings_.cells.cell_count()) / 2);
  });
}

LeadsByPiece FromTargets::search(double rays, std::uint64_t round, const OnRays& cast) const {
  const std::uint32_t count = findings_.targets.triangles.cluster_count();
  std::vector<double> weights(count / targets_per_piece + 1);
  for_each_index(count, targets_per_piece, [&](std::size_t target) {
    float sum = 0;
    weigh_cells(static_cast<std::uint32_t>(target),
                [&](std::uint32_t, float weight) { sum += weight; });
    weights[target / targets_per_piece] += sum;
  });
  const double per_weight =
      rays / std::max(std::accumulate(weights.begin(), weights.end(), 0.0), 1e-30);

  LeadsByPiece leads(weights.size());
  for_each_slice(count, targets_per_piece, [&](std::size_t first, std::size_t end) {
    Dice dice(round, first);
    for (auto target = static_cast<std::uint32_t>(first); target < end; ++target) {
      weigh_cells(target, [&](std::uint32_t cell, float weight) {
        const float share = std::min(weight * static_cast<float>(per_weight), most_for_a_cell);
        try_cell(target, cell, dice.about(share), dice, &leads[first / targets_per_piece]);
      });
    }
    cast(weights[first / targets_per_piece] * per_weight);
  });
  return leads;
}

}  // namespace backcull::visibility
