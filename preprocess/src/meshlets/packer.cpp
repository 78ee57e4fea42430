// Each meshlet starts at the piece that is most hemmed in, so that few scraps are left, and takes
// the cheapest piece until it is full. A piece that does not fit is cut, and its rest stays behind.

#include "meshlets/packer.hpp"

#include <algorithm>
#include <limits>
#include <utility>
#include <vector>

namespace backcull {
namespace {

// A piece's price, where sharing one vertex with the meshlet earns 1.
constexpr float open_vertex = 0.2F;  // For a vertex that another waiting piece needs too.
constexpr float cutting = 0.05F;     // Per vertex of a piece that does not fit.
/// The piece's own lost chance counts double, since like pieces tend to follow it.
constexpr float own_loss = 2;
/// The part of the triangles still to come that a lost chance is charged for.
constexpr float look_ahead = 0.25F;
/// A meshlet stops short rather than lose more chance than this, over the care, for each time that
/// its contents would fit in the room that is left.
constexpr float stop_loss = 0.4F;

/// Candidates that a meshlet gets from each of its vertices, and from a search for similar pieces.
constexpr std::size_t listed_pieces = 16;
/// Pieces looked at in a search, per triangle of a meshlet. It keeps the time linear.
constexpr std::size_t searched_pieces = 16;

constexpr std::uint16_t none = Chunk::none;

float ratio(int part, std::size_t whole) {
  return static_cast<float>(part) / static_cast<float>(whole);
}

class Packer {
 public:
  Packer(const Chunk& chunk, const NumberedCorners& mesh, Pieces pieces, float care)
      : chunk_(chunk),
        mesh_(mesh),
        care_(care),
        pieces_(std::move(pieces)),
        listed_for_(pieces_.all.size(), none),
        last_meshlet_(mesh.vertex_count, none),
        packing_{Labels(chunk.patches.size())} {}

  Packing pack() && {
    for (std::uint16_t p = pieces_.most_hemmed_in(); p != none; p = pieces_.most_hemmed_in()) {
      for (; p != none; p = choose_next()) take(p);
      close_meshlet();
    }
    return std::move(packing_);
  }

 private:
  /// What prices depend on, worked out once for all candidates.
  struct Outlook {
    float chance_drawn;
    float fullness;
    float triangles;  ///< That a lost chance is charged for.
  };

  using Offer = std::pair<float, std::uint16_t>;

  std::uint16_t meshlet() const { return static_cast<std::uint16_t>(packing_.meshlet_count); }

  int vertex_count() const { return static_cast<int>(vertices_.size()); }

  bool in_meshlet(std::uint32_t vertex) const { return last_meshlet_[vertex] == meshlet(); }

  bool has_room(int triangles, int vertices) const {
    return chunk_.cost.allows(triangles_ + triangles, vertex_count() + vertices);
  }

  bool fits(const Piece& piece) const {
    return has_room(piece.triangles, piece.vertices - piece.shared);
  }

  int new_vertices(std::uint16_t triangle) const {
    const auto [a, b, c] = mesh_.triangle(triangle);
    return int{!in_meshlet(a)} + int{!in_meshlet(b) && b != a} +
           int{!in_meshlet(c) && c != a && c != b};
  }

  void list(std::uint16_t p) {
    if (std::exchange(listed_for_[p], meshlet()) != meshlet()) candidates_.push_back(p);
  }

  void add_vertex(std::uint32_t vertex) {
    if (std::exchange(last_meshlet_[vertex], meshlet()) == meshlet()) return;
    vertices_.push_back(vertex);
    const std::span<const std::uint16_t> users = pieces_.users[vertex];
    for (std::size_t i = 0; i < users.size(); ++i) {
      ++pieces_.all[users[i]].shared;
      if (i < listed_pieces) list(users[i]);
    }
  }

  void add_triangle(std::uint16_t t) {
    packing_.labels[t] = meshlet();
    ++triangles_;
  }

  /// Moves as much of the piece into the meshlet as fits.
  void take(std::uint16_t p) {
    Piece& piece = pieces_.all[p];
    listed_for_[p] = meshlet();
    std::erase(candidates_, p);
    const std::span<const std::uint16_t> vertices = pieces_.vertices[p];
    pieces_.leave(p);
    if (fits(piece)) {
      for (const std::uint16_t vertex : vertices) add_vertex(vertex);
      for (const std::uint16_t t : pieces_.triangles[p]) add_triangle(t);
      patch_ = join(patch_, piece.patch);
      piece.triangles = 0;
      return;
    }
    while (true) {
      std::pair next{4, none};
      for (const std::uint16_t t : pieces_.triangles[p]) {
        next = std::min(next, {new_vertices(t), t});
        if (next.first == 0) break;
      }
      const auto [added, t] = next;
      if (!has_room(1, added)) break;
      for (const std::uint32_t vertex : mesh_.triangle(t)) add_vertex(vertex);
      add_triangle(t);
      patch_ = join(patch_, chunk_.patches[t]);
      pieces_.triangles.remove(p, t);
    }
    pieces_.enter(chunk_, mesh_, p);
  }

  void close_meshlet() {
    packing_.triangles_drawn += chunk_.cost.chance_drawn(patch_) * static_cast<float>(triangles_);
    ++packing_.meshlet_count;
    for (const std::uint32_t vertex : vertices_) {
      for (const std::uint16_t p : pieces_.users[vertex]) pieces_.all[p].shared = 0;
    }
    vertices_.clear();
    candidates_.clear();
    patch_ = empty_patch;
    triangles_ = 0;
    searched_ = false;
  }

  Outlook outlook() const {
    const float fullness = std::max(ratio(triangles_, chunk_.cost.max_triangles),
                                    ratio(vertex_count(), chunk_.cost.max_vertices));
    return {chunk_.cost.chance_drawn(patch_), fullness,
            static_cast<float>(triangles_) * (1 + look_ahead * (1 / fullness - 1))};
  }

  /// Per vertex of the piece. Infinite if the meshlet had better stop than take it.
  float price(const Piece& piece, const Outlook& now) const {
    const float joined = chunk_.cost.chance_drawn(join(patch_, piece.patch));
    const float lost = care_ * (joined - now.chance_drawn);
    if (lost * now.fullness > stop_loss * (1 - now.fullness) && piece.shared != piece.vertices) {
      return std::numeric_limits<float>::infinity();
    }
    const float own = care_ * own_loss * (joined - piece.chance_drawn);
    const float sum = lost * now.triangles + own * static_cast<float>(piece.triangles) +
                      open_vertex * static_cast<float>(piece.open) -
                      static_cast<float>(piece.shared);
    return sum * piece.per_vertex + (fits(piece) ? 0 : cutting);
  }

  void list_similar(const Outlook& now, bool enclosed_too) {
    searched_ = true;
    const std::span<const std::uint16_t> found = pieces_.list_waiting(enclosed_too, found_);
    const std::size_t stride = 1 + found.size() / (searched_pieces * chunk_.cost.max_triangles);
    ranked_.clear();
    for (std::size_t i = 0; i < found.size(); i += stride) {
      const std::uint16_t p = found[i];
      if (listed_for_[p] != meshlet()) ranked_.emplace_back(price(pieces_.all[p], now), p);
    }
    const std::size_t count = std::min(listed_pieces, ranked_.size());
    std::ranges::partial_sort(ranked_, ranked_.begin() + static_cast<std::ptrdiff_t>(count));
    for (std::size_t i = 0; i < count; ++i) list(ranked_[i].second);
  }

  Offer cheapest_candidate(const Outlook& now) const {
    Offer best{std::numeric_limits<float>::max(), none};
    for (const std::uint16_t p : candidates_) {
      const Piece& piece = pieces_.all[p];
      if (!has_room(1, std::max(3 - piece.shared, 0))) continue;
      const float offer = price(piece, now);
      if (offer < best.first) best = {offer, p};
    }
    return best;
  }

  std::uint16_t choose_next() {
    const Outlook now = outlook();
    const auto [least, next] = cheapest_candidate(now);
    // A piece that shares no vertex earns nothing, so it cannot beat a price below zero.
    if (least < 0 || (searched_ && next != none) || !has_room(1, 3)) return next;
    // Taking an enclosed piece leaves a hole, so that is only for want of any other.
    list_similar(now, next == none);
    return cheapest_candidate(now).second;
  }

  const Chunk& chunk_;
  const NumberedCorners& mesh_;
  float care_;
  Pieces pieces_;
  std::vector<std::uint16_t> listed_for_;    // The last meshlet to have each piece as a candidate,
  std::vector<std::uint16_t> last_meshlet_;  // and to use each vertex.
  std::vector<std::uint16_t> found_;
  std::vector<Offer> ranked_;
  Packing packing_;

  // The current meshlet.
  Patch patch_ = empty_patch;
  int triangles_ = 0;
  bool searched_ = false;  // For similar pieces.
  std::vector<std::uint32_t> vertices_;
  std::vector<std::uint16_t> candidates_;
};

}  // namespace

Packing pack_pieces(const Chunk& chunk, const NumberedCorners& mesh, Pieces pieces, float care) {
  return Packer(chunk, mesh, std::move(pieces), care).pack();
}

}  // namespace backcull
