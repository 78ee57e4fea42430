// In the page: the time to cull a model, beside that of the peer.
import { Asset, Scene, View } from 'backcull';
import { MeshoptClusterizer } from 'meshoptimizer';
import { Box3, Matrix4, Vector3 } from 'three';

import { Cones } from './cones.js';
import { median, orbitCameras } from './views.js';

export interface CullSpeed {
  readonly seconds: number;
  readonly peer_seconds: number;
  readonly speedup: number;
  /** For a bake with --draw-cost 0. */
  readonly compacted_speedup: number;
  readonly kept: number;
  readonly peer_kept: number;
}

interface Viewpoint {
  readonly clipFromWorld: Matrix4;
  readonly eye: Vector3;
}

/** Culls every instance for one view. With `tally` it returns the triangles kept, or else the ranges. */
type Side = (viewpoint: Viewpoint, tally: boolean) => number;

const rounds = 15;
const leastMilliseconds = 15;

function triangles(ranges: Uint32Array, count: number): number {
  return ranges.subarray(0, 2 * count).reduce((sum, word, i) => sum + (i % 2) * word, 0);
}

function ourSide(asset: Asset): Side {
  const view = new View();
  const scene = new Scene(asset);
  return ({ clipFromWorld }, tally) => {
    const { array, count } = scene.cull(view.update(clipFromWorld.elements));
    return tally ? triangles(array, count) : count;
  };
}

function peerSide(cones: Cones): Side {
  return ({ clipFromWorld, eye }, tally) => {
    let sum = 0;
    for (let i = 0; i < cones.instances.length; ++i) {
      const count = cones.cull(i, clipFromWorld, eye);
      sum += tally ? triangles(cones.ranges, count) : count;
    }
    return sum;
  };
}

function secondsPerView(side: Side, viewpoints: readonly Viewpoint[]): number {
  const start = performance.now();
  let views = 0;
  do {
    for (const viewpoint of viewpoints) side(viewpoint, false);
    views += viewpoints.length;
  } while (performance.now() - start < leastMilliseconds);
  return (performance.now() - start) / 1000 / views;
}

async function open(url: string): Promise<Asset> {
  return Asset.open(await (await fetch(url)).arrayBuffer());
}

export async function measureCullSpeed(url: string, compactedUrl: string): Promise<CullSpeed> {
  await MeshoptClusterizer.ready;
  const asset = await open(url);
  const box = new Box3(
    new Vector3().fromArray(asset.box.low),
    new Vector3().fromArray(asset.box.high),
  );
  const viewpoints = orbitCameras(box, 1024, 1).map((camera) => ({
    clipFromWorld: new Matrix4().multiplyMatrices(
      camera.projectionMatrix,
      camera.matrixWorldInverse,
    ),
    eye: camera.position,
  }));
  const placed = asset.instances.reduce((sum, { mesh }) => sum + mesh.triangleCount, 0);
  const keptBy = (side: Side): number =>
    viewpoints.slice(0, 64).reduce((sum, each) => sum + side(each, true), 0) / 64 / placed;

  const [peer] = [0.25, 0.5, 1]
    .map((weight) => peerSide(new Cones(asset, weight)))
    .sort((a, b) => keptBy(a) - keptBy(b));
  const sides = [ourSide(asset), ourSide(await open(compactedUrl)), peer];
  // The first rounds give the compilers time.
  const times = Array.from({ length: rounds + 5 }, () =>
    sides.map((side) => secondsPerView(side, viewpoints)),
  ).slice(-rounds);
  const [seconds, compacted, peer_seconds] = sides.map((_, i) =>
    median(times.map((round) => round[i])),
  );
  return {
    seconds,
    peer_seconds,
    speedup: peer_seconds / seconds,
    compacted_speedup: peer_seconds / compacted,
    kept: keptBy(sides[0]),
    peer_kept: keptBy(peer),
  };
}
