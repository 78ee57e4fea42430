// The small pieces of a chunk that meshlets are packed from, and which of them meet at each vertex.
#pragma once

#include "partition/chunk.hpp"
#include "support/weights.hpp"

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace backcull {

/// Short lists in one array, which is quick to copy. None may outgrow the room that it began with.
class ShortLists {
 public:
  static_assert(3 * weights::chunk_triangles <= 0xFFFF, "a chunk's corners have 16-bit places");

  explicit ShortLists(std::span<const std::uint16_t> rooms = {}) : places_(rooms.size()) {
    std::uint16_t end = 0;
    for (std::size_t i = 0; i < rooms.size(); ++i) {
      places_[i].first = std::exchange(end, static_cast<std::uint16_t>(end + rooms[i]));
    }
    values_.resize(end);
  }

  std::span<const std::uint16_t> operator[](std::size_t list) const {
    return {values_.data() + places_[list].first, places_[list].count};
  }

  void push(std::size_t list, std::uint16_t value) {
    values_[places_[list].first + places_[list].count++] = value;
  }

  /// The value must be there. The last takes its place.
  void remove(std::size_t list, std::uint16_t value) {
    std::uint16_t* place = &values_[places_[list].first];
    const std::uint16_t last = place[--places_[list].count];
    while (*place != value) ++place;
    *place = last;
  }

  void clear(std::size_t list) { places_[list].count = 0; }

 private:
  struct Place {
    std::uint16_t first = 0;
    std::uint16_t count = 0;
  };

  std::vector<Place> places_;
  std::vector<std::uint16_t> values_;
};

struct Piece {
  Patch patch = empty_patch;
  float chance_drawn = 0;
  float per_vertex = 0;  ///< 1 over the count of its vertices.
  std::uint16_t triangles = 0;
  std::uint16_t vertices = 0;
  std::uint16_t open = 0;    ///< Vertices that other waiting pieces use.
  std::uint16_t shared = 0;  ///< Vertices that are in the meshlet being packed.
};

/// The pieces that wait to be packed.
struct Pieces {
  /// One for each of the labels in use.
  Pieces(const Chunk& chunk, const NumberedCorners& mesh, const Labels& labels);

  /// Derives the rest of a piece from its triangles, and makes it a user of its vertices.
  void enter(const Chunk& chunk, const NumberedCorners& mesh, std::uint16_t p);

  /// Takes it off its vertices.
  void leave(std::uint16_t p);

  /// The one with the least part of its vertices open, or Chunk::none if all have left.
  std::uint16_t most_hemmed_in() const;

  /// Those that have not left, in `room`. A piece is enclosed if all of its vertices are open.
  std::span<const std::uint16_t> list_waiting(bool enclosed_too,
                                              std::vector<std::uint16_t>& room) const;

  std::vector<Piece> all;
  ShortLists triangles;  ///< Of each piece.
  ShortLists vertices;   ///< Of each piece.
  ShortLists users;      ///< Of each vertex.

 private:
  void change_open(std::uint16_t p, int step);

  std::vector<std::int16_t> openness_;  ///< The part of each piece's vertices that are open.
};

}  // namespace backcull
