// Finding the meshes that draw an asset's baked instances. This only proposes: the runtime checks
// their places, and Model all else.
import { Matrix4, type Mesh, type Object3D } from 'three';

import type { Asset } from '../index.js';
import { copyCount, placeCopy } from './copies.js';
import { culledGeometries } from './culled_geometry.js';
import { culledMeshOf } from './draw_hooks.js';
import { type Match, Model } from './model.js';
import { isMesh } from './support.js';

interface Candidate extends Match {
  readonly rootFromCopy: readonly number[];
  taken: boolean;
}

/** Those that draw the same triangles, in the scene's order. The next match is usually at `next`. */
interface Candidates {
  readonly list: Candidate[];
  next: number;
}

/** Each instance that is not in its place costs a search of all that are like it. */
const mostMisses = 256;

function addCopies(mesh: Mesh, rootFromObject: Matrix4, found: Map<bigint, Candidates>): void {
  const geometry = culledGeometries.get(mesh.geometry);
  if (!geometry?.baked || geometry.order || geometry.deforms || culledMeshOf(mesh)?.part) return;
  const { checksum } = geometry.sections[0].mesh;
  const candidates = found.get(checksum) ?? { list: [], next: 0 };
  found.set(checksum, candidates);
  for (let copy = 0; copy < copyCount(mesh); ++copy) {
    const rootFromCopy = placeCopy(mesh, copy, rootFromObject).toArray();
    candidates.list.push({ mesh, geometry, copy, rootFromCopy, taken: false });
  }
}

function gather(object: Object3D, rootFromObject: Matrix4, found: Map<bigint, Candidates>): void {
  if (isMesh(object)) addCopies(object, rootFromObject, found);
  for (const child of object.children) {
    if (child.matrixAutoUpdate) child.updateMatrix();
    gather(child, new Matrix4().multiplyMatrices(rootFromObject, child.matrix), found);
  }
}

/** `size` is the model's, against which a translation is judged. */
function isNear(a: ArrayLike<number>, b: ArrayLike<number>, size: number): boolean {
  for (let column = 0; column < 16; column += 4) {
    const scale = Math.hypot(a[column], a[column + 1], a[column + 2]);
    const tolerance = column === 12 ? 1e-4 * size + 1e-6 * scale : 1e-4 * scale;
    for (let i = column; i < column + 3; ++i)
      if (!(Math.abs(a[i] - b[i]) <= tolerance)) return false;
  }
  return true;
}

/** The next one that is free and that `fits`. */
function take(
  candidates: Candidates | undefined,
  fits: (candidate: Candidate) => boolean,
): Match | null {
  for (let tries = candidates?.list.length ?? 0; candidates && tries > 0; --tries) {
    const candidate = candidates.list[candidates.next++ % candidates.list.length];
    if (candidate.taken || !fits(candidate)) continue;
    candidate.taken = true;
    return candidate;
  }
  return null;
}

/** Null unless there is a mesh for each still instance at or below `root`, which is in no model yet. */
export function findModel(asset: Asset, root: Object3D): Model | null {
  const found = new Map<bigint, Candidates>();
  gather(root, new Matrix4(), found);
  const size = Math.hypot(...asset.box.high.map((high, k) => high - asset.box.low[k]));
  let misses = 0;
  const inPlace = asset.instances.map(({ mesh, worldFromObject }) => {
    if (misses > mostMisses) return null;
    const match = take(found.get(mesh.checksum), ({ rootFromCopy }) =>
      isNear(worldFromObject, rootFromCopy, size),
    );
    if (!match) ++misses;
    return match;
  });

  // Those that are out of place for now are taken in their order.
  for (const candidates of found.values()) candidates.next = 0;
  const matches: (Match | null)[] = [];
  for (const [i, { mesh, still }] of asset.instances.entries()) {
    const match = inPlace[i] ?? take(found.get(mesh.checksum), () => true);
    if (still && !match) return null;
    matches.push(still ? match : null);
  }
  return matches.some(Boolean) ? new Model(asset, matches) : null;
}
