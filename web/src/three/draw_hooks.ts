// Giving a mesh its culled indices just before each draw, and taking them back just after. So each
// camera and light gets its own, and all other code sees the whole geometry.
import {
  BackSide,
  type BufferAttribute,
  type BufferGeometry,
  type Camera,
  FrontSide,
  type GeometryGroup,
  type Material,
  type Mesh,
  type Object3D,
  REVISION,
  type Side,
  VSMShadowMap,
} from 'three';

import { watchSceneOf } from './array_cameras.js';
import { noteDrawn } from './bone_matrices.js';
import { CulledMesh } from './culled_mesh.js';
import { remembering, type Wrap, wrapCallback } from './hooks.js';
import { type IndexBuffer, sourceOf } from './index_buffer.js';
import { drawsInPlace } from './materials.js';
import { pass, type Renderer } from './pass.js';
import type { CullerOptions } from './culler_options.js';
import { isSkinned, warn } from './support.js';

/** `WebGLRenderer` draws the geometry that it has listed, so that is changed, for one draw at a time. */
class Swap {
  private geometry: BufferGeometry | null = null;
  private group: GeometryGroup | null = null;
  private index: BufferAttribute | null = null;
  private start = 0;
  private count = 0;
  private groupStart = 0;
  private groupCount = 0;

  apply(
    geometry: BufferGeometry,
    group: GeometryGroup | null,
    { index, start, count }: IndexBuffer,
  ): void {
    this.geometry = geometry;
    this.group = group;
    this.index = geometry.index;
    this.start = geometry.drawRange.start;
    this.count = geometry.drawRange.count;
    geometry.index = index;
    geometry.setDrawRange(start, count);
    if (!group) return;
    this.groupStart = group.start;
    this.groupCount = group.count;
    group.start = start;
    group.count = count;
  }

  undo(): void {
    const { geometry, group } = this;
    if (!geometry) return;
    geometry.index = this.index;
    geometry.setDrawRange(this.start, this.count);
    if (group) {
      group.start = this.groupStart;
      group.count = this.groupCount;
    }
    this.geometry = this.group = this.index = null;
  }
}

const swap = new Swap();

function shadowSideOf({ shadowSide, side }: Material, renderer: Renderer): Side {
  if (shadowSide !== null) return shadowSide;
  if ((renderer as { shadowMap?: { type: number } }).shadowMap?.type === VSMShadowMap) return side;
  return side === FrontSide ? BackSide : side === BackSide ? FrontSide : side;
}

/** The first that is known to work. In r180, shadows are wrong when a mesh changes its geometry. */
const firstWebGpuRevision = 187;
const followsStandIns = parseInt(REVISION) >= firstWebGpuRevision;
let warnedOfRevision = false;

function warnOfRevision(): void {
  if (!warnedOfRevision)
    warn(`nothing is culled, since WebGPURenderer needs three.js r${firstWebGpuRevision} for that`);
  warnedOfRevision = true;
}

/** A bundle's draws are recorded once, and played for any camera. */
function isInBundle(mesh: Mesh): boolean {
  for (let object = mesh.parent; object; object = object.parent)
    if ('isBundleGroup' in object) return true;
  return false;
}

class HookedMesh extends CulledMesh {
  /** While the user's callback runs: it may call the one that it replaced, which is ours. */
  inCallback = false;

  /** `WebGPURenderer` draws shadow maps in the midst of another draw, of this mesh too. */
  private readonly outer: (BufferGeometry | null)[] = [null, null];
  private depth = 0;
  private wasStatic = false;
  private frameId = 0;

  beforeWebGL(geometry: BufferGeometry, material: Material, group: GeometryGroup | null): void {
    if ('isScene' in pass.scene) watchSceneOf(pass.scene);
    const buffer = this.enterPass() && this.cull(geometry, material, material.side, group);
    if (buffer) swap.apply(geometry, group, buffer);
  }

  /** It has not yet applied the scene's override, which is also how it draws shadows. */
  beforeWebGPU(own: Material, group: GeometryGroup | null): void {
    const { mesh } = this;
    // A draw that threw in an earlier frame was never ended.
    while (this.depth > 0 && this.frameId !== pass.frameId) this.afterWebGPU();
    this.frameId = pass.frameId;
    const source = sourceOf(mesh.geometry);
    if (this.depth === 0) this.wasStatic = mesh.static;
    this.outer[this.depth++] = mesh.geometry;
    mesh.geometry = source;
    if (isInBundle(mesh)) return;
    mesh.static = false; // Or its indices would not be uploaded.

    const material = pass.override(own);
    pass.isShadow = 'isShadowPassMaterial' in material;
    if (!this.enterPass() || group || !drawsInPlace(own)) return;
    const side = pass.isShadow ? shadowSideOf(own, pass.renderer) : material.side;
    mesh.geometry = this.cull(source, material, side, null)?.standIn() ?? source;
  }

  afterWebGPU(): void {
    if (this.depth === 0) return;
    this.mesh.geometry = this.outer[--this.depth] ?? this.mesh.geometry;
    this.outer[this.depth] = null;
    if (this.depth === 0) this.mesh.static = this.wasStatic;
  }
}

const hookedMeshes = new WeakMap<object, HookedMesh>();

/** Our part of a callback. The parameters are named, since a list would be garbage in every draw. */
type Step = (
  hooked: HookedMesh,
  renderer: Renderer,
  b: unknown,
  c: unknown,
  d: unknown,
  e: unknown,
  f: unknown,
  g: unknown,
) => void;

/** The user's callback always sees the whole geometry, and what it changes is heeded. */
function around(first: Step | null, last: Step | null): Wrap {
  return remembering(
    (callback) =>
      function (a, b, c, d, e, f, g) {
        const hooked = hookedMeshes.get(this);
        swap.undo(); // Before a draw too, in case the last one threw.
        if (!hooked || hooked.inCallback) {
          callback.call(this, a, b, c, d, e, f, g);
          return;
        }
        hooked.inCallback = true;
        try {
          first?.(hooked, a as Renderer, b, c, d, e, f, g);
          callback.call(this, a, b, c, d, e, f, g);
          last?.(hooked, a as Renderer, b, c, d, e, f, g);
        } finally {
          hooked.inCallback = false;
          pass.end();
        }
      },
  );
}

const wraps = {
  onBeforeRender: around(null, (hooked, renderer, scene, camera, geometry, material, group) => {
    pass.begin(renderer, scene as Object3D, camera as Camera, false);
    if (pass.isWebGL)
      hooked.beforeWebGL(
        geometry as BufferGeometry,
        material as Material,
        group as GeometryGroup | null,
      );
    else if (followsStandIns)
      hooked.beforeWebGPU(material as Material, group as GeometryGroup | null);
    else warnOfRevision();
  }),
  onAfterRender: around((hooked, renderer) => {
    if (renderer.isWebGLRenderer === true) return;
    hooked.afterWebGPU();
    if (isSkinned(hooked.mesh)) noteDrawn(hooked.mesh.skeleton, renderer.info.frame ?? 0);
  }, null),
  onBeforeShadow: around(
    null,
    (hooked, renderer, _object, _camera, light, geometry, material, group) => {
      pass.begin(renderer, null, light as Camera, true);
      if (pass.isWebGL)
        hooked.beforeWebGL(
          geometry as BufferGeometry,
          material as Material,
          group as GeometryGroup | null,
        );
    },
  ),
  onAfterShadow: around(null, null),
};

export function culledMeshOf(object: Object3D): CulledMesh | undefined {
  return hookedMeshes.get(object);
}

export function hookMesh(mesh: Mesh, settings: CullerOptions): CulledMesh {
  let hooked = hookedMeshes.get(mesh);
  if (!hooked) {
    hookedMeshes.set(mesh, (hooked = new HookedMesh(mesh, settings)));
    for (const name of Object.keys(wraps) as (keyof typeof wraps)[])
      wrapCallback(mesh, name, wraps[name]);
  }
  hooked.settings = settings;
  watchSceneOf(mesh);
  return hooked;
}
