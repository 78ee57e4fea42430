// Each meshlet starts at the piece that is most hemmed in, so that few scraps are left, and takes
// the cheapest piece until it is full. A piece that does not fit is cut, and its rest stays behind.

#include "meshlets/packer.hpp"

#include <algorithm>
#include <limits>
#include <utility>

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

struct Piece {
  Patch patch;
  std::vector<std::uint16_t> triangles;
  std::vector<std::uint32_t> vertices;
  float chance_drawn = 0;
  int open = 0;    ///< Vertices that other waiting pieces use.
  int shared = 0;  ///< Vertices that are in the current meshlet.
  bool listed = false;
  bool taken = false;  ///< The current meshlet has all of it that fits.

  int triangle_count() const { return static_cast<int>(triangles.size()); }
  int vertex_count() const { return static_cast<int>(vertices.size()); }
};

float ratio(int part, std::size_t whole) {
  return static_cast<float>(part) / static_cast<float>(whole);
}

class Packer {
 public:
  Packer(const Chunk& chunk, const NumberedCorners& mesh, const Labels& pieces, float care)
      : chunk_(chunk),
        mesh_(mesh),
        care_(care),
        users_(mesh.vertex_count),
        last_meshlet_(mesh.vertex_count, none),
        packing_{Labels(pieces.size())} {
    std::vector<std::uint32_t> ends(pieces.size());  // One past each label's piece.
    for (std::size_t t = 0; t < pieces.size(); ++t) {
      std::uint32_t& end = ends[pieces[t]];
      if (end == 0) {
        waiting_.push_back(static_cast<std::uint16_t>(pieces_.size()));
        pieces_.emplace_back();
        end = static_cast<std::uint32_t>(pieces_.size());
      }
      pieces_[end - 1].triangles.push_back(static_cast<std::uint16_t>(t));
    }
    for (const std::uint16_t p : waiting_) enter(p);
  }

  Packing pack() && {
    while (!waiting_.empty()) {
      take(choose_seed());
      list_similar();
      for (std::uint16_t p = choose_next(); p != none; p = choose_next()) take(p);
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

  int vertex_count() const { return static_cast<int>(vertices_.size()); }

  bool in_meshlet(std::uint32_t vertex) const {
    return last_meshlet_[vertex] == packing_.meshlet_count;
  }

  bool has_room(int triangles, int vertices) const {
    return chunk_.cost.allows(triangles_ + triangles, vertex_count() + vertices);
  }

  bool fits(const Piece& piece) const {
    return has_room(piece.triangle_count(), piece.vertex_count() - piece.shared);
  }

  int new_vertices(std::uint16_t triangle) const {
    const auto [a, b, c] = mesh_.triangle(triangle);
    return int{!in_meshlet(a)} + int{!in_meshlet(b) && b != a} +
           int{!in_meshlet(c) && c != a && c != b};
  }

  /// Derives the rest of a piece from its triangles, and makes it a user of its vertices.
  void enter(std::uint16_t p) {
    Piece& piece = pieces_[p];
    piece.patch = empty_patch;
    piece.shared = piece.open = 0;
    piece.vertices.reserve(piece.triangles.size() + 2);
    for (const std::uint16_t t : piece.triangles) {
      piece.patch = join(piece.patch, chunk_.patches[t]);
      for (const std::uint32_t vertex : mesh_.triangle(t)) {
        std::vector<std::uint16_t>& users = users_[vertex];
        if (!users.empty() && users.back() == p) continue;
        if (users.size() == 1) ++pieces_[users[0]].open;
        piece.open += int{!users.empty()};
        piece.shared += int{in_meshlet(vertex)};
        users.reserve(6);
        users.push_back(p);
        piece.vertices.push_back(vertex);
      }
    }
    piece.chance_drawn = chunk_.cost.chance_drawn(piece.patch);
  }

  void leave(std::uint16_t p) {
    for (const std::uint32_t vertex : pieces_[p].vertices) {
      std::vector<std::uint16_t>& users = users_[vertex];
      std::erase(users, p);
      if (users.size() == 1) --pieces_[users[0]].open;
    }
    pieces_[p].vertices.clear();
  }

  void list(std::uint16_t p) {
    if (!std::exchange(pieces_[p].listed, true)) candidates_.push_back(p);
  }

  void add_triangle(std::uint16_t t) {
    const auto meshlet = static_cast<std::uint16_t>(packing_.meshlet_count);
    packing_.labels[t] = meshlet;
    patch_ = join(patch_, chunk_.patches[t]);
    ++triangles_;
    for (const std::uint32_t vertex : mesh_.triangle(t)) {
      if (std::exchange(last_meshlet_[vertex], meshlet) == meshlet) continue;
      vertices_.push_back(vertex);
      const std::vector<std::uint16_t>& users = users_[vertex];
      for (std::size_t i = 0; i < users.size(); ++i) {
        ++pieces_[users[i]].shared;
        if (i < listed_pieces) list(users[i]);
      }
    }
  }

  /// Moves as much of the piece into the meshlet as fits.
  void take(std::uint16_t p) {
    Piece& piece = pieces_[p];
    const bool whole = fits(piece);
    list(p);
    leave(p);
    piece.taken = true;
    std::vector<std::uint16_t>& rest = piece.triangles;
    if (whole) {
      for (const std::uint16_t t : rest) add_triangle(t);
      rest.clear();
      return;
    }
    while (true) {
      const auto next = std::ranges::min_element(rest, {}, [&](auto t) { return new_vertices(t); });
      if (!has_room(1, new_vertices(*next))) break;
      add_triangle(*next);
      rest.erase(next);
    }
    enter(p);
  }

  void close_meshlet() {
    packing_.triangles_drawn += chunk_.cost.chance_drawn(patch_) * static_cast<float>(triangles_);
    ++packing_.meshlet_count;
    for (const std::uint32_t vertex : vertices_) {
      for (const std::uint16_t p : users_[vertex]) pieces_[p].shared = 0;
    }
    for (const std::uint16_t p : candidates_) pieces_[p].listed = pieces_[p].taken = false;
    vertices_.clear();
    candidates_.clear();
    std::erase_if(waiting_, [&](std::uint16_t p) { return pieces_[p].triangles.empty(); });
    patch_ = empty_patch;
    triangles_ = 0;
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
    if (lost * now.fullness > stop_loss * (1 - now.fullness) &&
        piece.shared != piece.vertex_count()) {
      return std::numeric_limits<float>::infinity();
    }
    const float own = care_ * own_loss * (joined - piece.chance_drawn);
    const float sum = lost * now.triangles + own * static_cast<float>(piece.triangle_count()) +
                      open_vertex * static_cast<float>(piece.open) -
                      static_cast<float>(piece.shared);
    return sum / static_cast<float>(piece.vertex_count()) + (fits(piece) ? 0 : cutting);
  }

  template <class Visit>
  void search_waiting(const Visit& visit) const {
    const std::size_t stride = 1 + waiting_.size() / (searched_pieces * chunk_.cost.max_triangles);
    for (std::size_t i = 0; i < waiting_.size(); i += stride) visit(waiting_[i]);
  }

  std::uint16_t choose_seed() const {
    std::pair best{2.0F, none};
    search_waiting([&](std::uint16_t p) {
      best = std::min(best, {ratio(pieces_[p].open, pieces_[p].vertices.size()), p});
    });
    return best.second;
  }

  void list_similar() {
    const Outlook now = outlook();
    ranked_.clear();
    search_waiting([&](std::uint16_t p) {
      if (!pieces_[p].listed) ranked_.emplace_back(price(pieces_[p], now), p);
    });
    const std::size_t count = std::min(listed_pieces, ranked_.size());
    std::ranges::partial_sort(ranked_, ranked_.begin() + static_cast<std::ptrdiff_t>(count));
    for (std::size_t i = 0; i < count; ++i) list(ranked_[i].second);
  }

  std::uint16_t cheapest_candidate() const {
    const Outlook now = outlook();
    std::pair best{std::numeric_limits<float>::max(), none};
    for (const std::uint16_t p : candidates_) {
      const Piece& piece = pieces_[p];
      if (piece.taken || !has_room(1, std::max(3 - piece.shared, 0))) continue;
      best = std::min(best, {price(piece, now), p});
    }
    return best.second;
  }

  std::uint16_t choose_next() {
    const std::uint16_t next = cheapest_candidate();
    if (next != none || !has_room(1, 3)) return next;
    list_similar();  // Unconnected triangles use the list up.
    return cheapest_candidate();
  }

  const Chunk& chunk_;
  const NumberedCorners& mesh_;
  float care_;
  std::vector<Piece> pieces_;
  std::vector<std::uint16_t> waiting_;
  std::vector<std::vector<std::uint16_t>> users_;  // The waiting pieces at each vertex.
  std::vector<std::uint16_t> last_meshlet_;        // To use each vertex.
  std::vector<std::pair<float, std::uint16_t>> ranked_;
  Packing packing_;

  // The current meshlet.
  Patch patch_ = empty_patch;
  int triangles_ = 0;
  std::vector<std::uint32_t> vertices_;
  std::vector<std::uint16_t> candidates_;
};

}  // namespace

Packing pack_pieces(const Chunk& chunk, const NumberedCorners& mesh, const Labels& pieces,
                    float care) {
  return Packer(chunk, mesh, pieces, care).pack();
}

}  // namespace backcull
