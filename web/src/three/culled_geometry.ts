// A BufferGeometry with its cull data. The geometry itself is never changed between draws.
import { BufferAttribute, type BufferGeometry, type InterleavedBufferAttribute } from 'three';

import { BackcullError, messageOf } from '../error.js';
import type { Asset, Mesh } from '../index.js';
import { BufferPool } from './buffer_pool.js';

type VertexAttribute = BufferAttribute | InterleavedBufferAttribute;

/** The indices from `start` to `end`, which were baked as one mesh. Groups are baked apart. */
export interface Section {
  readonly start: number;
  readonly end: number;
  readonly asset: Asset;
  readonly mesh: Mesh;
}

export const culledGeometries = new WeakMap<BufferGeometry, CulledGeometry>();

function positionOf(geometry: BufferGeometry): VertexAttribute | undefined {
  return geometry.attributes.position;
}

function versionOf(attribute: VertexAttribute | null | undefined): number {
  if (!attribute) return -1;
  return 'data' in attribute ? attribute.data.version : attribute.version;
}

/** False once the array has been freed after its upload, or if it was only ever on the GPU. */
function isReadable(attribute: VertexAttribute | undefined): attribute is VertexAttribute {
  return ((attribute as Partial<BufferAttribute> | undefined)?.array?.length ?? 0) > 0;
}

/** A copy of the triangles, with the positions as a shader gets them. */
export function readGeometry(geometry: BufferGeometry): {
  positions: Float32Array;
  indices: Uint32Array;
} {
  const position = positionOf(geometry);
  const { index } = geometry;
  if (
    !isReadable(position) ||
    position.itemSize < 3 ||
    'isStorageBufferAttribute' in position ||
    (index && !isReadable(index))
  ) {
    throw new BackcullError(
      'invalid_argument',
      'the geometry has no positions or indices that can be read',
    );
  }
  const positions = new Float32Array(3 * position.count);
  for (let i = 0; i < position.count; ++i) {
    positions[3 * i] = position.getX(i);
    positions[3 * i + 1] = position.getY(i);
    positions[3 * i + 2] = position.getZ(i);
  }
  const indices = index
    ? new Uint32Array(index.array)
    : new Uint32Array(position.count).map((_, i) => i);
  return { positions, indices: indices.subarray(0, indices.length - (indices.length % 3)) };
}

export class CulledGeometry {
  /** A copy of all the indices, in their baked order. Null once the cull data no longer applies. */
  baked: BufferAttribute | null = null;

  private position: VertexAttribute | undefined;
  private index: BufferAttribute | null = null;
  private positionVersion = -1;
  private indexVersion = -1;
  /** Arrays may be edited without `needsUpdate` until they are first drawn. */
  private drawn = false;

  /**
   * `sections` tile the triangles. `order` has the geometry's triangle for each baked one, where the
   * geometry is not in the baked order itself. `warn` is told if the geometry does not match.
   */
  constructor(
    readonly source: BufferGeometry,
    readonly sections: readonly Section[],
    readonly order: Uint32Array | null,
    private readonly warn: (cause: string) => void,
  ) {
    culledGeometries.get(source)?.dispose();
    culledGeometries.set(source, this);
    this.check();
    if (this.baked) BufferPool.of(source).holdBaked(this.baked);
  }

  /** Whether the cull data holds, and the geometry has not been marked as changed since its check. */
  isCurrent(): boolean {
    const position = positionOf(this.source);
    const { index } = this.source;
    return (
      this.baked !== null &&
      position === this.position &&
      versionOf(position) === this.positionVersion &&
      index === this.index &&
      versionOf(index) === this.indexVersion
    );
  }

  /** For a draw: whether the geometry still has the baked triangles. It is cheap unless they changed. */
  matches(): boolean {
    const { position, index } = this;
    const unseen = !this.drawn && isReadable(position) && (!index || isReadable(index));
    this.drawn = true;
    if (this.baked && (unseen || !this.isCurrent())) this.check();
    return this.baked !== null;
  }

  /** From now on it is drawn whole. */
  dispose(): void {
    this.baked = null;
  }

  private check(): void {
    this.position = positionOf(this.source);
    this.index = this.source.index;
    this.positionVersion = versionOf(this.position);
    this.indexVersion = versionOf(this.index);
    try {
      const { positions, indices: own } = readGeometry(this.source);
      if (own.length !== this.sections.at(-1)?.end)
        throw new BackcullError('mismatch', 'the number of triangles has changed since the bake');
      const { order } = this;
      const indices = order ? own.map((_, i) => own[3 * order[Math.floor(i / 3)] + (i % 3)]) : own;
      for (const { start, end, mesh } of this.sections)
        mesh.checkGeometry({ positions, indices: indices.subarray(start, end) });

      // The same triangles may have other vertex numbers now.
      const held = this.baked?.array;
      if (!held)
        this.baked = new BufferAttribute(
          positions.length / 3 <= 0xffff ? new Uint16Array(indices) : indices,
          1,
        );
      else if (!indices.every((vertex, i) => vertex === held[i]))
        throw new BackcullError('mismatch', 'the vertices were renumbered after loading');
    } catch (error) {
      this.dispose();
      this.warn(messageOf(error));
    }
  }
}
