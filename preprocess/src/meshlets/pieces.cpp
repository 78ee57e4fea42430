#include "meshlets/pieces.hpp"

#include <algorithm>

namespace backcull {
namespace {

// Values of openness.
constexpr std::int16_t all_open = 16384;
constexpr std::int16_t gone = 0x7FFF;

}  // namespace

Pieces::Pieces(const Chunk& chunk, const NumberedCorners& mesh, const Labels& labels) {
  std::vector<std::uint16_t> numbers(labels.size(), Chunk::none);
  std::vector<std::uint16_t> rooms;
  for (const std::uint16_t label : labels) {
    if (numbers[label] == Chunk::none) {
      numbers[label] = static_cast<std::uint16_t>(rooms.size());
      rooms.push_back(0);
    }
    ++rooms[numbers[label]];
  }
  all.resize(rooms.size());
  openness_.resize(rooms.size());
  triangles = ShortLists(rooms);
  for (std::uint16_t& room : rooms) room *= 3;
  vertices = ShortLists(rooms);
  rooms.assign(mesh.vertex_count, 0);
  for (const std::uint32_t vertex : mesh.corners) ++rooms[vertex];
  users = ShortLists(rooms);

  for (std::size_t t = 0; t < labels.size(); ++t) {
    triangles.push(numbers[labels[t]], static_cast<std::uint16_t>(t));
  }
  for (std::size_t p = 0; p < all.size(); ++p) enter(chunk, mesh, static_cast<std::uint16_t>(p));
}

void Pieces::enter(const Chunk& chunk, const NumberedCorners& mesh, std::uint16_t p) {
  Piece piece;
  int open = 0;
  for (const std::uint16_t t : triangles[p]) {
    piece.patch = join(piece.patch, chunk.patches[t]);
    for (const std::uint32_t vertex : mesh.triangle(t)) {
      const std::span<const std::uint16_t> others = users[vertex];
      if (!others.empty() && others.back() == p) continue;
      if (others.size() == 1) change_open(others[0], 1);
      open += int{!others.empty()};
      users.push(vertex, p);
      vertices.push(p, static_cast<std::uint16_t>(vertex));
    }
  }
  piece.chance_drawn = chunk.cost.chance_drawn(piece.patch);
  piece.triangles = static_cast<std::uint16_t>(triangles[p].size());
  piece.vertices = static_cast<std::uint16_t>(vertices[p].size());
  piece.per_vertex = 1 / static_cast<float>(piece.vertices);
  all[p] = piece;
  change_open(p, open);
}

void Pieces::leave(std::uint16_t p) {
  for (const std::uint16_t vertex : vertices[p]) {
    users.remove(vertex, p);
    if (users[vertex].size() == 1) change_open(users[vertex][0], -1);
  }
  vertices.clear(p);
  openness_[p] = gone;
}

std::uint16_t Pieces::most_hemmed_in() const {
  std::int16_t least = gone;
  for (const std::int16_t openness : openness_) least = std::min(least, openness);
  if (least == gone) return Chunk::none;
  return static_cast<std::uint16_t>(std::ranges::find(openness_, least) - openness_.begin());
}

std::span<const std::uint16_t> Pieces::list_waiting(bool enclosed_too,
                                                    std::vector<std::uint16_t>& room) const {
  const std::int16_t limit = enclosed_too ? gone : all_open - 1;  // It may be rounded down.
  room.resize(openness_.size());
  std::size_t count = 0;
  for (std::size_t p = 0; p < openness_.size(); ++p) {
    room[count] = static_cast<std::uint16_t>(p);
    count += openness_[p] < limit ? 1 : 0;
  }
  return std::span(room).first(count);
}

void Pieces::change_open(std::uint16_t p, int step) {
  Piece& piece = all[p];
  piece.open = static_cast<std::uint16_t>(piece.open + step);
  openness_[p] =
      static_cast<std::int16_t>(static_cast<float>(all_open * piece.open) * piece.per_vertex);
}

}  // namespace backcull
