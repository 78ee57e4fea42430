import { requireArgument } from './error.js';
import { assignKnown } from './options.js';

/** How vertices are skinned and morphed. There may be a skin, morph targets or both. */
export interface Deformation {
  /** Joint indices and weights for each vertex. Without a skin, leave out this and the next three. */
  readonly influences?: number | undefined;
  readonly jointIndices?: ArrayLike<number> | undefined;
  /** As the renderer will read them. */
  readonly weights?: ArrayLike<number> | undefined;
  /** The matrices in a pose. */
  readonly jointCount?: number | undefined;
  /** For each target, an offset in x, y and z for each vertex; or no numbers, if it moves none. */
  readonly morphTargets?: readonly ArrayLike<number>[] | undefined;
}

/** Triangles. Without `indices`, each three vertices are one. */
export interface Geometry {
  /** x, y and z for each vertex. */
  readonly positions: ArrayLike<number>;
  readonly indices?: ArrayLike<number> | undefined;
  readonly deformation?: Deformation | undefined;
}

/** @internal */
export interface PackedDeformation {
  readonly influences: number;
  readonly jointIndices: Uint16Array;
  readonly weights: Float32Array;
  readonly jointCount: number;
  readonly morphTargets: readonly Float32Array[];
}

/** As the WebAssembly modules take it. @internal */
export interface PackedGeometry {
  readonly positions: Float32Array;
  readonly indices: Uint32Array;
  readonly deformation: PackedDeformation | undefined;
}

function hasTriples(values: ArrayLike<number> | undefined): boolean {
  return typeof values === 'object' && values.length % 3 === 0;
}

function packIndex(index: number): number {
  requireArgument(index >>> 0 === index, 'an index is not a whole number from 0');
  return index;
}

function packFloats(values: ArrayLike<number>): Float32Array {
  return values instanceof Float32Array ? values : new Float32Array(values);
}

function packDeformation(given: Deformation, vertexCount: number): PackedDeformation {
  const {
    influences = 0,
    jointIndices = [],
    weights = [],
    jointCount = 0,
    morphTargets = [],
    ...unknown
  } = given;
  assignKnown({}, unknown);
  const requireEach = (name: string, { length }: ArrayLike<number>, each: number): void => {
    requireArgument(
      length === each * vertexCount,
      `${name} has ${length} numbers, and must have ${each} for each of ${vertexCount} vertices`,
    );
  };
  requireArgument(influences >>> 0 === influences, 'influences must be a whole number');
  requireArgument(jointCount >>> 0 === jointCount, 'jointCount must be a whole number');
  requireArgument(influences > 0 || weights.length === 0, 'a skin needs its number of influences');
  requireEach('jointIndices', jointIndices, influences);
  requireEach('weights', weights, influences);
  return {
    influences,
    jointIndices: Uint16Array.from(jointIndices, (joint, i) => {
      if ((joint & 0xffff) === joint && joint < jointCount) return joint;
      requireArgument(weights[i] === 0, `there is no joint ${joint}: jointCount is ${jointCount}`);
      return 0;
    }),
    weights: packFloats(weights),
    jointCount,
    morphTargets: morphTargets.map((offsets, i) => {
      if (offsets.length !== 0) requireEach(`morph target ${i}`, offsets, 3);
      return packFloats(offsets);
    }),
  };
}

/** Positions, indices and weights are copied only if they are of another type. @internal */
export function packGeometry({ positions, indices, deformation }: Geometry): PackedGeometry {
  requireArgument(hasTriples(positions), 'positions must have three numbers for each vertex');
  const corners = indices ?? new Uint32Array(positions.length / 3).map((_, i) => i);
  requireArgument(hasTriples(corners), 'there must be three corners for each triangle');
  return {
    positions: packFloats(positions),
    indices:
      corners instanceof Uint32Array
        ? corners
        : corners instanceof Uint16Array
          ? new Uint32Array(corners)
          : Uint32Array.from(corners, packIndex),
    deformation: deformation && packDeformation(deformation, positions.length / 3),
  };
}
