// A placed copy of an asset with baked visibility. It holds only while the still parts are where
// they were baked, and those that hide others are drawn, and opaque. Each pass checks that anew.
import {
  Matrix4,
  type Material,
  type Mesh,
  type Object3D,
  type Plane,
  type Side,
  Sphere,
} from 'three';

import {
  type Asset,
  type Instance,
  type PvsState as RuntimeState,
  Scene,
  type SceneRanges,
} from '../index.js';
import { copyCount, isMirroredCopy, placeCopy } from './copies.js';
import type { CulledGeometry } from './culled_geometry.js';
import { cullDataOf } from './culled_mesh.js';
import { drawsInPlace, isOpaque } from './materials.js';
import { constantOf, pass, type Renderer } from './pass.js';
import type { RangeList } from './range_list.js';

/** The runtime's states, where `moved` is also for a part that is hidden, and one more. */
export type PvsState = RuntimeState | 'see_through';

/** A mesh that draws still instances of the asset. */
export interface Part {
  readonly model: Model;
  readonly mesh: Mesh;
  readonly geometry: CulledGeometry;
  /** By the mesh's copy: the instance that it is, if any. */
  readonly instances: Map<number, number>;
}

/** Which copy of which mesh draws a still instance. */
export interface Match {
  readonly mesh: Mesh;
  readonly geometry: CulledGeometry;
  readonly copy: number;
}

interface ClippingGroup {
  readonly isClippingGroup?: boolean;
  readonly enabled: boolean;
  readonly clippingPlanes: readonly Plane[];
}

const sphere = new Sphere();

function anyCuts(planes: readonly Plane[], { mesh, copy, geometry: { source } }: Match): boolean {
  if (planes.length === 0) return false;
  if (!source.boundingSphere) source.computeBoundingSphere();
  sphere.copy(source.boundingSphere ?? sphere).applyMatrix4(placeCopy(mesh, copy));
  for (let i = 0; i < planes.length; ++i) {
    const { normal } = planes[i];
    const distance = normal.dot(sphere.center) + constantOf(planes[i]);
    if (!(distance >= sphere.radius * normal.length())) return true;
  }
  return false;
}

/** `on` if the pass at hand draws this instance so that it hides what it did in the bake. */
function stateOfOccluder(match: Match, { mesh: baked }: Instance): PvsState {
  const { mesh, copy, geometry } = match;
  const { drawRange } = geometry.source;
  if (cullDataOf(mesh, mesh.geometry) !== geometry || copy >= copyCount(mesh) || !pass.draws(mesh))
    return 'moved';
  if (drawRange.start > 0 || drawRange.count < 3 * baked.triangleCount) return 'moved';
  for (let object: Object3D | null = mesh; ; object = object.parent) {
    if (!object?.visible) return 'moved';
    const group = object as Partial<ClippingGroup>;
    if (
      group.isClippingGroup &&
      group.enabled &&
      anyCuts((group as ClippingGroup).clippingPlanes, match)
    )
      return 'clip_plane';
    if (object === pass.scene) break;
  }

  const own: Material | Material[] = mesh.material;
  if (Array.isArray(own) || !own.visible) return 'moved';
  const material = pass.override(own);
  if (!drawsInPlace(material) || !isOpaque(material)) return 'see_through';
  // WebGPURenderer mixes the two, and any renderer sorts by the mesh's own.
  if (material !== own && !(drawsInPlace(own) && isOpaque(own))) return 'see_through';
  if (anyCuts(pass.planesOf(material), match)) return 'clip_plane';
  const dropped = pass.droppedFace(baked, material.side, isMirroredCopy(mesh, copy));
  return dropped === 'none' || (dropped === 'back' && !baked.doubleSided) ? 'on' : 'other_side';
}

export class Model {
  /** In the last pass that asked. */
  state: PvsState = 'not_asked';
  /** Counts its culls. */
  version = 0;

  private readonly scene: Scene;
  /** By instance: where the scene has it. */
  private readonly placed: Matrix4[];
  /** By instance: its place among those of `seen`, or -1. */
  private readonly places: Int32Array;
  private seen: SceneRanges | null = null;
  private disposed = false;

  /** The pass that `state` and `seen` are for. */
  private renderer: WeakRef<Renderer> | null = null;
  private renderId = -1;
  private camera = -1;
  private arrayVersion = 0;
  private readonly clipFromWorld = new Matrix4();

  /** `matches` has an entry for each of the asset's instances, which is null unless that is still. */
  constructor(
    private readonly asset: Asset,
    private readonly matches: readonly (Match | null)[],
  ) {
    this.scene = new Scene(asset);
    this.placed = asset.instances.map(({ worldFromObject }) =>
      new Matrix4().fromArray(worldFromObject),
    );
    this.places = new Int32Array(matches.length);
  }

  parts(): Part[] {
    const parts = new Map<Mesh, Part>();
    this.matches.forEach((match, instance) => {
      if (!match) return;
      const { mesh, geometry, copy } = match;
      const part = parts.get(mesh) ?? {
        model: this,
        mesh,
        geometry,
        instances: new Map<number, number>(),
      };
      parts.set(mesh, part);
      part.instances.set(copy, instance);
    });
    return [...parts.values()];
  }

  /** After update(): adds what can be seen of a copy to `kept`, or returns false if it cannot tell. */
  addSeen({ mesh, instances }: Part, copy: number, side: Side, kept: RangeList): boolean {
    const instance = instances.get(copy);
    if (instance === undefined) return false;
    const baked = this.asset.instances[instance].mesh;

    if (!baked.doubleSided && pass.droppedFace(baked, side, isMirroredCopy(mesh, copy)) !== 'back')
      return false;
    // Its own onBeforeRender may have moved it since.
    if (!this.seen || !placeCopy(mesh, copy).equals(this.placed[instance])) return false;

    const at = this.places[instance];
    const { array, instances: visible } = this.seen;
    if (at >= 0) kept.unite(array, visible[at + 1], visible[at + 2], 0);
    return true;
  }

  dispose(): void {
    this.disposed = true;
    this.state = 'not_baked';
    this.seen = null;
    this.scene.dispose();
  }

  private isForPass(): boolean {
    return (
      this.renderId === pass.renderId &&
      this.camera === pass.viewer.id &&
      this.arrayVersion === pass.arrayVersion &&
      this.renderer?.deref() === pass.renderer &&
      this.clipFromWorld.equals(pass.clipFromWorld)
    );
  }

  /** Checks and culls the model, if this is the first of its meshes in the pass at hand. */
  update(masks: boolean): void {
    if (this.disposed || this.isForPass()) return;
    if (this.renderer?.deref() !== pass.renderer) this.renderer = new WeakRef(pass.renderer);
    this.renderId = pass.renderId;
    this.camera = pass.viewer.id;
    this.arrayVersion = pass.arrayVersion;
    ++this.version;
    this.clipFromWorld.copy(pass.clipFromWorld);
    this.seen = null;
    this.state = this.followParts();
    if (this.state !== 'on') return;
    const view = pass.viewFor(null, 'back', masks);
    this.state = this.scene.pvsState(view);
    if (this.state !== 'on') return;

    const { instances, instanceCount } = (this.seen = this.scene.cull(view));
    this.places.fill(-1);
    for (let at = 0; at < 4 * instanceCount; at += 4) this.places[instances[at]] = at;
  }

  /** Moves the scene's instances to where the meshes are, unless one of them no longer hides. */
  private followParts(): PvsState {
    if (pass.isSelective) return 'moved';
    for (let i = 0; i < this.matches.length; ++i) {
      const match = this.matches[i];
      if (!match) continue;
      const instance = this.asset.instances[i];
      const state = instance.hides ? stateOfOccluder(match, instance) : 'on';
      if (state !== 'on') return state;
      const now = placeCopy(match.mesh, match.copy);
      if (!now.equals(this.placed[i])) this.scene.move(i, this.placed[i].copy(now).elements);
    }
    return 'on';
  }
}
