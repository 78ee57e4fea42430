// Deciding what one draw of a mesh keeps.
import type { BufferGeometry, GeometryGroup, Material, Mesh, Side } from 'three';

import type { Mesh as BakedMesh } from '../index.js';
import {
  copiesVersion,
  copyCount,
  isMirroredCopy,
  isPoint,
  knowsCopies,
  placeCopy,
} from './copies.js';
import { type CulledGeometry, culledGeometries, type Section } from './culled_geometry.js';
import { type IndexBuffer, IndexBuffers, sourceOf } from './index_buffer.js';
import { canBeHidden, drawsInPlace, ignoresOrder } from './materials.js';
import { MeshPose } from './mesh_pose.js';
import type { Part } from './model.js';
import { pass } from './pass.js';
import { RangeList } from './range_list.js';
import type { CullerOptions } from './culler_options.js';

/** Culling a copy takes about as long as drawing some dozens of triangles. */
const manyCopies = 64;

const kept = new RangeList();

/** Whether the mesh draws the geometry's triangles where its matrices and its pose put them. */
export function canBeCulled(mesh: Mesh, geometry: BufferGeometry): boolean {
  const drawnOtherwise =
    'isBatchedMesh' in mesh ||
    'isInstancedBufferGeometry' in geometry ||
    Boolean(geometry.indirect);
  return !drawnOtherwise && knowsCopies(mesh);
}

/** The geometry's cull data, if it holds for this mesh. */
export function cullDataOf(mesh: Mesh, geometry: BufferGeometry): CulledGeometry | null {
  const culled = culledGeometries.get(sourceOf(geometry));
  return culled?.covers(mesh) && canBeCulled(mesh, culled.source) && culled.matches()
    ? culled
    : null;
}

export class CulledMesh {
  /** What it is of a model with baked visibility. */
  part: Part | null = null;

  /** By the index that the draw starts at. */
  private readonly buffers = new Map<number, IndexBuffers>();
  private pose: MeshPose | null = null;

  constructor(
    readonly mesh: Mesh,
    public settings: CullerOptions,
  ) {}

  /** Call this first in each draw, even one that will be whole. Returns whether to cull at all. */
  enterPass(): boolean {
    const { settings } = this;
    if (!settings.enabled) return false;
    if (!pass.lookFrom(pass.isShadow ? null : settings.camera)) return false;
    if (settings.pvs && !pass.isShadow) this.part?.model.update(settings.masks);
    return this.mesh.userData.backcull !== false;
  }

  /** What to draw in the pass at hand, or null to draw it all. */
  cull(
    geometry: BufferGeometry,
    material: Material,
    side: Side,
    group: GeometryGroup | null,
  ): IndexBuffer | null {
    const { mesh } = this;
    if (!drawsInPlace(material)) return null;
    const culled = cullDataOf(mesh, geometry);
    if (!culled?.baked || (culled.order && !pass.isShadow && !ignoresOrder(material))) return null;

    const {
      baked,
      sections,
      source: { drawRange },
    } = culled;
    const start = Math.max(drawRange.start, group?.start ?? 0);
    const end = Math.min(
      drawRange.start + drawRange.count,
      group ? group.start + group.count : baked.count,
      baked.count,
    );
    const copies = copyCount(mesh);
    if (copies > Math.max(manyCopies, (end - start) / 3)) return null;
    let first = 0;
    while (first < sections.length && sections[first].start !== start) ++first;
    let last = first;
    while (last < sections.length && sections[last].end !== end) ++last;
    if (last === sections.length) return null;

    const pose = culled.deforms ? this.poseFor(culled) : null;
    if (culled.deforms && !pose?.update(mesh)) return null;

    let buffers = this.buffers.get(start);
    if (buffers?.geometry !== culled || buffers.capacity < end - start) {
      this.buffers.set(start, (buffers = new IndexBuffers(culled, baked, end - start)));
    }
    const buffer = buffers.forPass(side);
    if (!buffer) return null;
    const part =
      this.settings.pvs && !pass.isShadow && canBeHidden(material) && this.part?.geometry === culled
        ? this.part
        : null;

    // An array's later sub-cameras draw what its first did, unless a callback has changed something.
    if (pass.viewer !== pass.camera) {
      const signature = pass.sign(buffer.signature.begin(), material);
      signature.addAll(mesh.matrixWorld.elements).add(copies).add(copiesVersion(mesh));
      signature.add(side).add(end).add(Number(this.settings.masks));
      signature.add(pose?.version ?? -1).add(part?.model.version ?? -1);
      if (signature.end()) return buffer;
    } else {
      buffer.signature.forget();
    }

    kept.clear();
    for (let i = first; i <= last; ++i)
      this.cullSection(
        part,
        sections[i],
        pose?.meshOf(i) ?? sections[i].mesh,
        copies,
        material,
        side,
      );
    buffer.fill(kept);
    return buffer;
  }

  /** Null if the runtime has no room for it. */
  private poseFor(culled: CulledGeometry): MeshPose | null {
    if (this.pose?.geometry === culled) return this.pose;
    this.pose?.dispose();
    this.pose = null;
    try {
      this.pose = new MeshPose(culled);
    } catch (error) {
      culled.giveUp(error);
    }
    return this.pose;
  }

  /** All copies are drawn from one index buffer, so it has what any of them shows. */
  private cullSection(
    part: Part | null,
    section: Section,
    bounds: BakedMesh,
    copies: number,
    material: Material,
    side: Side,
  ): void {
    const { mesh, settings } = this;
    const whole = kept.total + section.end - section.start;
    for (let copy = 0; copy < copies && kept.total < whole; ++copy) {
      if (part?.model.addSeen(part, copy, side, kept)) continue;
      const worldFromCopy = placeCopy(mesh, copy);
      if (isPoint(worldFromCopy)) continue;
      const dropped = pass.droppedFace(bounds, side, isMirroredCopy(mesh, copy));
      const ranges = bounds.cull(
        pass.viewFor(material, dropped, settings.masks),
        worldFromCopy.elements,
      );
      kept.unite(ranges.array, 0, ranges.count, section.start);
    }
  }
}
