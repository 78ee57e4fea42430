// The orbit views of docs/performance.md.
import { Box3, PerspectiveCamera, Vector3 } from 'three';

/** Seeded, from 0 to 1. */
function randomNumbers(seed: number): () => number {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

export function orbitCameras(box: Box3, count: number, seed: number): PerspectiveCamera[] {
  const random = randomNumbers(seed);
  const centre = box.getCenter(new Vector3());
  const radius = box.getSize(new Vector3()).length() / 2;
  return Array.from({ length: count }, () => {
    const camera = new PerspectiveCamera(60, 1, radius / 20, 10 * radius);
    camera.position
      .setFromSphericalCoords(
        (1.5 + 2.5 * random()) * radius,
        Math.acos(2 * random() - 1),
        2 * Math.PI * random(),
      )
      .add(centre);
    camera.lookAt(centre);
    camera.updateMatrixWorld();
    return camera;
  });
}

export function median(values: readonly number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}
