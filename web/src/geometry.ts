import { requireArgument } from './error.js';

/** Triangles. Without `indices`, each three vertices are one. */
export interface Geometry {
  /** x, y and z for each vertex. */
  readonly positions: ArrayLike<number>;
  readonly indices?: ArrayLike<number> | undefined;
}

/** As the WebAssembly modules take it. @internal */
export interface PackedGeometry {
  readonly positions: Float32Array;
  readonly indices: Uint32Array;
}

function hasTriples(values: ArrayLike<number> | undefined): boolean {
  return typeof values === 'object' && values.length % 3 === 0;
}

function packIndex(index: number): number {
  requireArgument(index >>> 0 === index, 'an index is not a whole number from 0');
  return index;
}

/** Copies only the arrays that are of another type. @internal */
export function packGeometry({ positions, indices }: Geometry): PackedGeometry {
  requireArgument(hasTriples(positions), 'positions must have three numbers for each vertex');
  const corners = indices ?? new Uint32Array(positions.length / 3).map((_, i) => i);
  requireArgument(hasTriples(corners), 'there must be three corners for each triangle');
  return {
    positions: positions instanceof Float32Array ? positions : new Float32Array(positions),
    indices:
      corners instanceof Uint32Array
        ? corners
        : corners instanceof Uint16Array
          ? new Uint32Array(corners)
          : Uint32Array.from(corners, packIndex),
  };
}
