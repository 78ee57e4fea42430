#include "rays/tracer.hpp"

#include "failure.hpp"

#if BACKCULL_EMBREE >= 4
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

#include <algorithm>

namespace backcull::visibility {
namespace {

/// Embree hands the filter a pointer to `context`, which is one to all of this.
struct Query {
#if BACKCULL_EMBREE >= 4
  RTCRayQueryContext context;
#else
  RTCIntersectContext context;
#endif
  const Drawn* drawn;
  float to_eye;              ///< 1 if the ray runs towards the eye, and −1 if from it.
  bool stops;                ///< Whether anything stops the ray.
  std::vector<Hit>* passed;  ///< Gains the drawn triangles that do not stop it. May be null.
};

void filter(const RTCFilterFunctionNArguments* arguments) {
  const auto& query = *reinterpret_cast<const Query*>(arguments->context);
  const auto& ray = *reinterpret_cast<const RTCRay*>(arguments->ray);
  const auto& hit = *reinterpret_cast<const RTCHit*>(arguments->hit);
  const Drawn drawn = query.drawn[hit.primID];
  const float cosine = hit.Ng_x * ray.dir_x + hit.Ng_y * ray.dir_y + hit.Ng_z * ray.dir_z;
  const bool shown = drawn.both_sides || cosine * query.to_eye > 0;
  if (shown && query.stops && !drawn.see_through) return;
  arguments->valid[0] = 0;
  // No exception may cross Embree, so this never allocates.
  if (shown && query.passed != nullptr && query.passed->size() < query.passed->capacity()) {
    query.passed->push_back({hit.primID, ray.tfar});
  }
}

RTCRayHit ray_along(const glm::vec3& from, const glm::vec3& direction, float near, float far) {
  return {.ray = {from.x, from.y, from.z, near, direction.x, direction.y, direction.z, 0, far, ~0U},
          .hit = {.geomID = RTC_INVALID_GEOMETRY_ID}};
}

/// Embree meets hits in an order of its own.
void sort_hits(std::vector<Hit>& hits) {
  std::ranges::sort(hits, [](const Hit& a, const Hit& b) {
    return a.distance != b.distance ? a.distance < b.distance : a.triangle < b.triangle;
  });
}

}  // namespace

struct Tracer::Embree {
  Embree() = default;
  Embree(const Embree&) = delete;
  ~Embree() {
    if (scene != nullptr) rtcReleaseScene(scene);
    if (device != nullptr) rtcReleaseDevice(device);
  }

  void check() const {
    const RTCError error = rtcGetDeviceError(device);
    require(error != RTC_ERROR_OUT_OF_MEMORY, ErrorCode::out_of_memory, "out of memory");
    require_argument(error == RTC_ERROR_NONE && device != nullptr, "Embree cannot trace rays here");
  }

  /// With `any`, it ends at any hit and not at the nearest, and `tfar` then becomes negative.
  void trace(RTCRayHit& ray, Query query, bool any) const {
#if BACKCULL_EMBREE >= 4
    rtcInitRayQueryContext(&query.context);
    if (any) {
      RTCOccludedArguments arguments;
      rtcInitOccludedArguments(&arguments);
      arguments.context = &query.context;
      return rtcOccluded1(scene, &ray.ray, &arguments);
    }
    RTCIntersectArguments arguments;
    rtcInitIntersectArguments(&arguments);
    arguments.context = &query.context;
    rtcIntersect1(scene, &ray, &arguments);
#else
    rtcInitIntersectContext(&query.context);
    if (any) return rtcOccluded1(scene, &query.context, &ray.ray);
    rtcIntersect1(scene, &query.context, &ray);
#endif
  }

  /// Runs `trace` until `hits` had room for all that the ray passed.
  template <class Trace>
  static void with_room_in(std::vector<Hit>& hits, const Trace& trace) {
    const std::size_t before = hits.size();
    for (std::size_t room = before + 16;; room = 2 * hits.capacity()) {
      hits.reserve(room);
      hits.resize(before);
      trace();
      if (hits.size() < hits.capacity()) return;
    }
  }

  RTCDevice device = nullptr;
  RTCScene scene = nullptr;
};

Tracer::Tracer(const World& world, float slack)
    : world_(world), slack_(slack), embree_(std::make_unique<Embree>()) {
  embree_->device = rtcNewDevice("set_affinity=0");  // Some builds would pin their threads.
  embree_->check();
  require_argument(
      rtcGetDeviceProperty(embree_->device, RTC_DEVICE_PROPERTY_FILTER_FUNCTION_SUPPORTED) != 0 &&
          rtcGetDeviceProperty(embree_->device, RTC_DEVICE_PROPERTY_BACKFACE_CULLING_ENABLED) == 0,
      "Embree must be built with filter functions, and without back-face culling");
  embree_->scene = rtcNewScene(embree_->device);
  RTCGeometry geometry = rtcNewGeometry(embree_->device, RTC_GEOMETRY_TYPE_TRIANGLE);
  // Otherwise rays slip between triangles that share an edge.
  rtcSetSceneFlags(embree_->scene, RTC_SCENE_FLAG_ROBUST);
  rtcSetSceneBuildQuality(embree_->scene, RTC_BUILD_QUALITY_HIGH);
  if (world.triangle_count() != 0) {
    rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3,
                               world.points.data(), 0, sizeof(glm::vec3), world.points.size() - 1);
    rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3,
                               world.corners.data(), 0, 3 * sizeof(std::uint32_t),
                               world.triangle_count());
    rtcSetGeometryIntersectFilterFunction(geometry, filter);
    rtcSetGeometryOccludedFilterFunction(geometry, filter);
    rtcCommitGeometry(geometry);
    rtcAttachGeometry(embree_->scene, geometry);
  }
  rtcReleaseGeometry(geometry);
  rtcCommitScene(embree_->scene);
  embree_->check();
}

Tracer::~Tracer() = default;

std::optional<Sight> Tracer::sight_from(std::uint32_t triangle, const glm::vec3& point,
                                        const glm::vec3& towards, bool even_if_short) const {
  RTCRayHit ray = ray_along(point, towards, slack_, endless);
  embree_->trace(ray, {{}, world_.drawn.data(), 1, true, nullptr}, !even_if_short);
  if (ray.ray.tfar < 0) return std::nullopt;
  return Sight{triangle, point, towards, ray.ray.tfar};
}

void Tracer::look(const glm::vec3& eye, const glm::vec3& direction, std::vector<Hit>& hits) const {
  hits.clear();
  RTCRayHit ray;
  Embree::with_room_in(hits, [&] {
    ray = ray_along(eye, direction, 0, endless);
    embree_->trace(ray, {{}, world_.drawn.data(), -1, true, &hits}, false);
  });
  if (!hits.empty()) {
    std::erase_if(hits, [&](const Hit& hit) { return hit.distance >= ray.ray.tfar; });
    sort_hits(hits);
  }
  if (ray.hit.geomID != RTC_INVALID_GEOMETRY_ID) hits.push_back({ray.hit.primID, ray.ray.tfar});
}

void Tracer::add_close(const glm::vec3& eye, const glm::vec3& direction,
                       std::vector<Hit>& hits) const {
  const float distance = hits.back().distance;
  Embree::with_room_in(hits, [&] {
    RTCRayHit ray = ray_along(eye, direction, distance * (1 - 0x1p-20F), distance + slack_);
    embree_->trace(ray, {{}, world_.drawn.data(), -1, false, &hits}, true);
  });
  sort_hits(hits);
}

}  // namespace backcull::visibility
