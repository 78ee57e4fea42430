// Counts the vertices that a GPU would shade, under four models of how it reuses them.
// docs/performance.md gives their sources.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace backcull {

/// The models, in the order of every array that has an element for each.
inline constexpr std::array reuse_models{"nvidia", "amd", "intel", "quads"};

using VerticesShaded = std::array<std::uint64_t, reuse_models.size()>;

class VertexReuse {
 public:
  explicit VertexReuse(std::size_t vertex_count)
      : nvidia_(vertex_count), amd_(vertex_count), intel_(vertex_count), quads_(vertex_count) {}

  /// What one draw shades. It starts with empty caches.
  VerticesShaded draw(std::span<const std::uint32_t> indices) {
    nvidia_.flush();
    amd_.flush();
    intel_.flush();
    quads_.flush();
    return go_on(indices);
  }

  /// What these triangles add to the last draw.
  VerticesShaded go_on(std::span<const std::uint32_t> indices) {
    return {nvidia_.shade(indices), amd_.shade(indices), intel_.shade(indices),
            quads_.shade(indices)};
  }

 private:
  /// First in, first out. An entry is an aligned group of `Group` vertices, shaded whole. With
  /// `BatchVertices`, the cache is emptied whenever a batch can take no more.
  template <std::uint32_t Entries, std::uint32_t BatchVertices, std::uint32_t BatchTriangles,
            std::uint32_t Group>
  class Cache {
   public:
    explicit Cache(std::size_t vertex_count) : leaves_at_(vertex_count / Group + 1) {}

    void flush() { state_ = {.clock = state_.clock + Entries}; }

    std::uint64_t shade(std::span<const std::uint32_t> indices) {
      State now = state_;
      std::uint64_t misses = 0;
      for (std::size_t i = 0; i < indices.size(); i += 3) {
        const std::array corners{&leaves_at_[indices[i] / Group],
                                 &leaves_at_[indices[i + 1] / Group],
                                 &leaves_at_[indices[i + 2] / Group]};
        if constexpr (BatchVertices != 0) {
          std::uint64_t vertices = now.vertices;
          for (const std::uint64_t* corner : corners) vertices += *corner <= now.clock ? 1 : 0;
          if (vertices > BatchVertices || now.triangles == BatchTriangles) {
            now = {.clock = now.clock + Entries};
          }
        }
        const std::uint64_t before = now.clock;
        for (std::uint64_t* corner : corners) {
          const std::uint64_t miss = *corner <= now.clock ? 1 : 0;
          now.clock += miss;
          *corner += (now.clock + Entries - *corner) * miss;  // A branch would be a coin toss.
        }
        now.vertices += now.clock - before;
        ++now.triangles;
        misses += now.clock - before;
      }
      state_ = now;
      return misses * Group;
    }

   private:
    struct State {
      std::uint64_t clock = 0;  ///< Ticks with each new entry.
      std::uint64_t vertices = 0;
      std::uint64_t triangles = 0;
    };

    std::vector<std::uint64_t> leaves_at_;
    State state_;
  };

  Cache<32, 32, 32, 1> nvidia_;
  Cache<14, 64, 128, 1> amd_;
  Cache<128, 0, 0, 1> intel_;
  Cache<64, 0, 0, 4> quads_;
};

}  // namespace backcull
