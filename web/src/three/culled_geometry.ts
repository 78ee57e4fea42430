// A BufferGeometry with its cull data. The geometry itself is never changed between draws.
import { BufferAttribute, type BufferGeometry, type Mesh } from 'three';

import { BackcullError, messageOf } from '../error.js';
import type { Asset, Deformation, Mesh as BakedMesh } from '../index.js';
import { BufferPool } from './buffer_pool.js';
import { readDeformation, readGeometry, targetsOf } from './read_geometry.js';
import { Stamp } from './stamp.js';
import { isSkinned } from './support.js';
import { WeakList } from './weak_list.js';

/** The indices from `start` to `end`, which were baked as one mesh. Groups are baked apart. */
export interface Section {
  readonly start: number;
  readonly end: number;
  readonly asset: Asset;
  readonly mesh: BakedMesh;
}

export const culledGeometries = new WeakMap<BufferGeometry, CulledGeometry>();

export class CulledGeometry {
  /** A copy of all the indices, in their baked order. Null once the cull data no longer applies. */
  baked: BufferAttribute | null = null;

  /** Whether it was baked as skinned or morphed, so that it is culled through a pose. */
  readonly deforms: boolean;

  private readonly stamp: Stamp;
  private readonly poses = new WeakList<{ dispose(): void }>();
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
    const [{ mesh }] = sections;
    this.deforms = mesh.deforming;
    this.stamp = new Stamp(source, mesh.jointCount > 0, mesh.hasPoseData);
    if (mesh.morphWeights.length > 0) source.addEventListener('dispose', this.onFreed);
    culledGeometries.get(source)?.dispose();
    culledGeometries.set(source, this);
    this.check();
    if (this.baked) BufferPool.of(source).holdBaked(this.baked);
  }

  /** Whether it was baked with all that moves this mesh's vertices. */
  covers(mesh: Mesh): boolean {
    const baked = this.sections[0].mesh;
    if (!baked.hasPoseData)
      return !this.deforms && !isSkinned(mesh) && targetsOf(this.source).length === 0;
    return baked.jointCount > 0 || !isSkinned(mesh);
  }

  /** Whether the cull data holds, and the geometry has not been marked as changed since its check. */
  isCurrent(): boolean {
    return this.baked !== null && this.stamp.isCurrent();
  }

  /** For a draw: whether the geometry still has the baked triangles. It is cheap unless they changed. */
  matches(): boolean {
    const unseen = !this.drawn && this.stamp.isReadable();
    this.drawn = true;
    if (this.baked && (unseen || !this.isCurrent())) this.check();
    return this.baked !== null;
  }

  /** A pose holds its asset's memory, so it is disposed of with this. */
  own(pose: { dispose(): void }): void {
    this.poses.add(pose);
  }

  /** From now on it is drawn whole. */
  dispose(): void {
    this.baked = null;
    this.source.removeEventListener('dispose', this.onFreed);
    for (const pose of this.poses.drain()) pose.dispose();
  }

  /** The same, with a warning. */
  giveUp(error: unknown): void {
    this.dispose();
    this.warn(messageOf(error));
  }

  /** Morph targets are uploaded again after this, even if they were not marked as changed. */
  private readonly onFreed = (): void => {
    this.drawn = false;
  };

  /** What the renderer will skin and morph with, in the counts that were baked. */
  private deformation(positions: Float32Array): Deformation | undefined {
    const { hasPoseData, jointCount, morphWeights } = this.sections[0].mesh;
    if (!hasPoseData) return undefined;
    const own = readDeformation(this.source, positions, jointCount > 0);
    // Targets that move only normals or colours are not among the geometry's.
    const morphTargets = own.morphTargets?.length
      ? own.morphTargets
      : Array.from(morphWeights, () => []);
    return { ...own, jointCount, morphTargets };
  }

  private check(): void {
    this.stamp.renew();
    try {
      const { positions, indices: own } = readGeometry(this.source);
      if (own.length !== this.sections.at(-1)?.end)
        throw new BackcullError('mismatch', 'the number of triangles has changed since the bake');
      const { order } = this;
      const indices = order ? own.map((_, i) => own[3 * order[Math.floor(i / 3)] + (i % 3)]) : own;
      const deformation = this.deformation(positions);
      for (const { start, end, mesh } of this.sections)
        mesh.checkGeometry({ positions, indices: indices.subarray(start, end), deformation });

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
      this.giveUp(error);
    }
  }
}
