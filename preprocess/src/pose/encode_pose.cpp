#include "pose/encode_pose.hpp"

#include "layout/deformation_fingerprint.hpp"
#include "pose/fit_cluster.hpp"
#include "sections/vertex_fetch.hpp"

#include <algorithm>
#include <cstring>
#include <functional>
#include <map>
#include <utility>

namespace backcull {
namespace {

using layout::batch_width;
using IndexSet = std::vector<std::uint32_t>;  ///< Ascending.

/// A batch pays for every joint and target of any of its clusters.
struct BatchPlan {
  std::vector<std::uint32_t> clusters;
  IndexSet targets;
  IndexSet blends;

  std::size_t terms_added_by(const FittedCluster& cluster) const {
    const auto missing = [](const auto& terms, const IndexSet& set) {
      return std::ranges::count_if(
          terms, [&](const auto& term) { return !std::ranges::binary_search(set, term.index); });
    };
    return static_cast<std::size_t>(missing(cluster.targets, targets) +
                                    missing(cluster.blends, blends));
  }

  void add(std::uint32_t number, const FittedCluster& cluster) {
    const auto unite = [](const auto& terms, IndexSet& set) {
      for (const auto& term : terms) {
        const auto place = std::ranges::lower_bound(set, term.index);
        if (place == set.end() || *place != term.index) set.insert(place, term.index);
      }
    };
    clusters.push_back(number);
    unite(cluster.targets, targets);
    unite(cluster.blends, blends);
  }
};

/// Each batch starts from the cluster with the most terms, and takes those that add the fewest.
std::vector<BatchPlan> plan_batches(std::span<const FittedCluster> fitted, std::uint32_t first,
                                    std::uint32_t count) {
  const auto terms = [&](std::uint32_t c) {
    return fitted[c].targets.size() + fitted[c].blends.size();
  };
  std::map<std::pair<bool, std::uint32_t>, std::vector<std::uint32_t>> kinds;
  for (std::uint32_t c = first; c < first + count; ++c)
    kinds[{fitted[c].rigid, fitted[c].base.index}].push_back(c);
  std::vector<BatchPlan> plans;
  for (auto& [kind, left] : kinds) {
    // Lanes that would stay empty take rigid clusters, which may save those a batch.
    const auto rigid = kinds.find({true, kind.second});
    while (!kind.first && left.size() % batch_width != 0 && rigid != kinds.end() &&
           !rigid->second.empty()) {
      left.push_back(rigid->second.back());
      rigid->second.pop_back();
    }
    std::ranges::stable_sort(left, std::greater(), terms);
    while (!left.empty()) {
      BatchPlan& plan = plans.emplace_back();
      while (!left.empty() && plan.clusters.size() < batch_width) {
        auto best = left.begin();
        std::size_t fewest = plan.clusters.empty() ? 0 : plan.terms_added_by(fitted[*best]);
        for (auto other = best + 1; other != left.end() && fewest != 0; ++other) {
          const std::size_t added = plan.terms_added_by(fitted[*other]);
          if (added >= fewest) continue;
          fewest = added;
          best = other;
        }
        plan.add(*best, fitted[*best]);
        left.erase(best);
      }
    }
  }
  return plans;
}

class PoseWriter {
 public:
  explicit PoseWriter(std::span<const FittedCluster> fitted)
      : fitted_(fitted), lanes_(fitted.size()) {}

  void add_group(std::span<const BatchPlan> plans) {
    group_batches_.push_back(static_cast<std::uint32_t>(plans.size()));
    for (std::size_t b = 0; b < plans.size(); ++b) {
      for (std::size_t i = 0; i < plans[b].clusters.size(); ++i) {
        lanes_[plans[b].clusters[i]] = static_cast<std::uint16_t>(b * batch_width + i);
      }
      add_batch(plans[b]);
    }
  }

  std::vector<std::byte> finish(layout::PoseHeader header, std::vector<float> morph_weights) const {
    const auto count = [](const auto& values) { return static_cast<std::uint32_t>(values.size()); };
    header.used_joint_count = count(used_joints_);
    header.pair_count = count(pairs_);
    header.group_count = count(group_batches_);
    header.batch_count = count(batches_);
    header.term_count = count(terms_);
    header.row_count = count(rows_);
    morph_weights.resize(header.target_count);

    const layout::PoseOffsets offsets(header, lanes_.size());
    std::vector<std::byte> bytes(static_cast<std::size_t>(offsets.end));
    const auto put = [&](std::uint64_t offset, const auto& values) {
      std::ranges::copy(std::as_bytes(std::span(values)), bytes.data() + offset);
    };
    std::memcpy(bytes.data(), &header, sizeof header);
    put(sizeof header, morph_weights);
    put(offsets.used_joints, used_joints_);
    put(offsets.pairs, pairs_);
    put(offsets.group_batches, group_batches_);
    put(offsets.batches, batches_);
    put(offsets.terms, terms_);
    put(offsets.lanes, lanes_);
    put(offsets.rows, rows_);
    return bytes;
  }

 private:
  /// Each is added to its list if it is new.
  std::uint16_t used_joint(std::uint32_t joint) {
    const auto [entry, is_new] = joint_numbers_.try_emplace(joint, used_joints_.size());
    if (is_new) used_joints_.push_back(joint);
    return static_cast<std::uint16_t>(entry->second);
  }
  std::uint32_t pair_of(std::uint32_t joint, std::uint32_t main_joint) {
    const auto [entry, is_new] = pair_numbers_.try_emplace({joint, main_joint}, pairs_.size());
    if (is_new) pairs_.push_back({used_joint(joint), used_joint(main_joint)});
    return static_cast<std::uint32_t>(entry->second);
  }

  /// A cluster that lacks the term gets zeros. Spare lanes repeat the first, to stay in its box.
  template <std::size_t Rows, class TermsOf>
  void add_rows(const BatchPlan& plan, std::uint32_t index, const TermsOf& terms_of) {
    const std::size_t first = rows_.size();
    rows_.resize(first + Rows);
    for (std::size_t lane = 0; lane < batch_width; ++lane) {
      const std::span<const PoseTerm<Rows>> terms =
          std::invoke(terms_of, fitted_[plan.clusters[lane < plan.clusters.size() ? lane : 0]]);
      const auto term = std::ranges::lower_bound(terms, index, {}, &PoseTerm<Rows>::index);
      if (term == terms.end() || term->index != index) continue;
      for (std::size_t row = 0; row < Rows; ++row) rows_[first + row][lane] = term->words[row];
    }
  }

  void add_batch(const BatchPlan& plan) {
    const std::uint32_t main_joint = fitted_[plan.clusters.front()].base.index;
    const bool rigid =
        std::ranges::all_of(plan.clusters, [&](std::uint32_t c) { return fitted_[c].rigid; });
    batches_.push_back({used_joint(main_joint), rigid,
                        static_cast<std::uint32_t>(plan.targets.size()),
                        static_cast<std::uint32_t>(plan.blends.size())});
    add_rows<layout::base::row_count>(
        plan, main_joint, [](const FittedCluster& cluster) { return std::span(&cluster.base, 1); });
    for (const std::uint32_t target : plan.targets) {
      terms_.push_back(target);
      add_rows<layout::target::row_count>(plan, target, &FittedCluster::targets);
    }
    for (const std::uint32_t joint : plan.blends) {
      terms_.push_back(pair_of(joint, main_joint));
      add_rows<layout::blend::row_count>(plan, joint, &FittedCluster::blends);
    }
  }

  std::span<const FittedCluster> fitted_;
  std::map<std::uint32_t, std::size_t> joint_numbers_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::size_t> pair_numbers_;
  std::vector<std::uint32_t> used_joints_;
  std::vector<layout::JointPair> pairs_;
  std::vector<std::uint32_t> group_batches_;
  std::vector<layout::PoseBatch> batches_;
  std::vector<std::uint32_t> terms_;
  std::vector<std::uint16_t> lanes_;
  std::vector<layout::PoseRow> rows_;
};

}  // namespace

std::vector<std::byte> encode_pose_data(const Rig& rig, const Mesh& mesh,
                                        const Partition& ordered) {
  const layout::CullHeader& space = layout::cull_header(mesh);
  std::vector<FittedCluster> fitted(ordered.cluster_count());
  for_each_index(fitted.size(), 16, [&](std::size_t c) {
    fitted[c] = fit_cluster(rig, frame_cluster(rig, mesh, space, ordered.cluster(c)), space.scale,
                            mesh.position_tolerance);
  });

  PoseWriter writer(fitted);
  std::uint32_t first = 0;
  layout::for_each_group(layout::root(mesh), [&](layout::Node group, std::uint32_t) {
    writer.add_group(plan_batches(fitted, first, group.cluster_count()));
    first += group.cluster_count();
  });

  const std::vector<std::uint32_t> indices = reorder_triangles(rig.mesh.indices, ordered.triangles);
  const MeshArrays drawn{.positions = rig.mesh.positions.data(),
                         .vertex_count = rig.mesh.positions.size() / 3,
                         .indices32 = indices,
                         .deformation = &rig.deformation};
  return writer.finish(
      {.joint_count = rig.deformation.joint_count,
       .target_count = static_cast<std::uint32_t>(rig.targets.size()),
       .fingerprints = file::deformation_fingerprint(drawn, mesh.triangle_count, space.scale)},
      rig.mesh.morph_weights);
}

}  // namespace backcull
