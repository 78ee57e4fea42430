// Seeded cameras, and a judge of single triangles that shares no code with the product.
import assert from 'node:assert/strict';
import { Matrix4, OrthographicCamera, PerspectiveCamera, Vector3, Vector4 } from 'three';

export function randomNumbers(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

const randomVector = (random, size) =>
  new Vector3(random(), random(), random()).subScalar(0.5).multiplyScalar(2 * size);

/** Near or far, narrow or wide, and one in four orthographic. */
export function randomCamera(random, radius = 2, centre = new Vector3()) {
  const half = radius * (0.1 + random());
  const camera =
    random() < 0.25
      ? new OrthographicCamera(-half, half, half, -half, 0, 5 * radius)
      : new PerspectiveCamera(5 + 90 * random(), 1, radius / 100, 5 * radius);
  camera.position.copy(randomVector(random, 3 * radius * random())).add(centre);
  camera.lookAt(randomVector(random, radius / 2).add(centre));
  camera.updateMatrixWorld();
  return camera;
}

export const clipFromWorld = (camera) =>
  new Matrix4().multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse);

/** Sheared, stretched, and half the time mirrored. */
export function randomTransform(random) {
  const axis = () => randomVector(random, 1.5);
  return new Matrix4().makeBasis(axis(), axis(), axis()).setPosition(randomVector(random, 1));
}

function clip(polygon, distance) {
  return polygon.flatMap((a, i) => {
    const b = polygon[(i + 1) % polygon.length];
    const [from, to] = [distance(a), distance(b)];
    return [
      ...(from >= 0 ? [a] : []),
      ...(from * to < 0 ? [a.clone().lerp(b, from / (from - to))] : []),
    ];
  });
}

/** The triangles that show the wanted side to the camera, within its frustum and the planes. */
export function visibleTriangles(
  { positions, indices },
  camera,
  worldFromObject,
  { cullFace = 'back', clipPlanes = [] } = {},
) {
  const toClip = clipFromWorld(camera);
  const sign = Math.sign(worldFromObject.determinant()) * (cullFace === 'back' ? 1 : -1);
  const backwards = camera.getWorldDirection(new Vector3()).negate();
  const points = Array.from({ length: positions.length / 3 }, (_, i) =>
    new Vector3().fromArray(positions, 3 * i).applyMatrix4(worldFromObject),
  );
  const visible = [];
  for (let t = 0; t < indices.length / 3; ++t) {
    const [a, b, c] = [0, 1, 2].map((k) => points[indices[3 * t + k]]);
    const normal = b.clone().sub(a).cross(c.clone().sub(a)).normalize();
    const toEye = camera.isOrthographicCamera
      ? backwards
      : camera.position.clone().sub(a).normalize();
    if (cullFace !== 'none' && !(sign * normal.dot(toEye) > 1e-9)) continue;
    let polygon = [a, b, c].map((point) => new Vector4(...point, 1));
    for (const plane of clipPlanes)
      polygon = clip(polygon, (point) => point.dot(new Vector4(...plane)));
    polygon = polygon.map((point) => point.clone().applyMatrix4(toClip));
    for (const axis of ['x', 'y', 'z']) {
      polygon = clip(
        clip(polygon, (point) => point.w - point[axis]),
        (point) => point.w + point[axis],
      );
    }
    if (polygon.length > 0) visible.push(t);
  }
  return visible;
}

/** The triangles of some of a result's ranges. */
export function trianglesOf({ array, count }, first = 0, length = count) {
  const triangles = [];
  for (let i = first; i < first + length; ++i) {
    for (let t = 0; t < array[2 * i + 1]; ++t) triangles.push(array[2 * i] + t);
  }
  return triangles;
}

export const cornersOf = (triangles, indices) =>
  triangles.flatMap((t) => [...indices.slice(3 * t, 3 * t + 3)]);

export function assertKept(kept, visible) {
  const set = new Set(kept);
  assert.deepEqual(
    visible.filter((triangle) => !set.has(triangle)),
    [],
  );
}
