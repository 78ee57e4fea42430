// Culling in three.js, with the user's own materials and renderer.
import { type BufferGeometry, type Camera, DoubleSide, type Mesh, type Object3D } from 'three';
import type { GLTFLoaderPlugin, GLTFParser } from 'three/addons/loaders/GLTFLoader.js';

import type { BakeOptions } from '../baker/index.js';
import { requireArgument } from '../error.js';
import type { Asset } from '../index.js';
import { assignKnown } from '../options.js';
import { bakeGeometry, needsBake } from './bake_geometry.js';
import { type CulledGeometry, culledGeometries } from './culled_geometry.js';
import { culledMeshOf, hookMesh } from './draw_hooks.js';
import { findModel } from './find_model.js';
import { replaceMethod } from './hooks.js';
import { ignoresOrder } from './materials.js';
import type { PvsState } from './model.js';
import { extensionName, readExtension } from './read_extension.js';
import type { CullerOptions } from './culler_options.js';
import { meshesBelow } from './support.js';
import { WeakList } from './weak_list.js';

export type { CullerOptions, PvsState };

/** The objects whose clones are culled too. */
const cloneable = new WeakSet<Object3D>();

export class Culler implements CullerOptions {
  enabled = true;
  pvs = false;
  masks = false;
  camera: Camera | null = null;

  /** For `GLTFLoader.register()`. Files with `BACKCULL_clusters` are then culled, and others load as ever. */
  readonly plugin = (parser: GLTFParser): GLTFLoaderPlugin => ({
    name: extensionName,
    afterRoot: async (gltf) => {
      for (const geometry of await readExtension(parser, gltf)) this.own(geometry);
      for (const scene of gltf.scenes) this.add(scene);
    },
  });

  private readonly opened = new WeakList<{ dispose(): void }>();

  constructor(options: Partial<CullerOptions> = {}) {
    assignKnown<CullerOptions>(this, options);
  }

  /**
   * Culls the meshes at and below `root` whose geometries have cull data. Only meshes that you make
   * yourself need this: loaded ones, baked ones and their clones are culled already.
   */
  add<T extends Object3D>(root: T): T {
    const assets = new Set<Asset>();
    for (const mesh of meshesBelow(root)) {
      const geometry = culledGeometries.get(mesh.geometry);
      if (!geometry) continue;
      const [{ asset }] = geometry.sections;
      if (!hookMesh(mesh, this).part && asset.hasPvs && geometry.baked) assets.add(asset);
      this.addClonesOf(mesh);
    }
    for (const asset of assets) {
      const model = findModel(asset, root);
      if (!model) continue;
      this.opened.add(model);
      for (const part of model.parts()) hookMesh(part.mesh, this).part = part;
      this.addClonesOf(root);
    }
    return root;
  }

  /**
   * Bakes a geometry, which is not changed; meshes that draw it then need `add()`. Given an object,
   * it bakes and adds the meshes at and below it that lack cull data, to suit their materials.
   * A mesh that fails does not stop the others; the first error is thrown at the end.
   */
  async bake(target: BufferGeometry | Object3D, options: BakeOptions = {}): Promise<void> {
    requireArgument(typeof target === 'object' && Boolean(target), 'there is nothing to bake');
    if ('isBufferGeometry' in target) return this.bakeOne(target, [], options);
    const users = new Map<BufferGeometry, Mesh[]>();
    for (const mesh of meshesBelow(target).filter(needsBake)) {
      const meshes = users.get(mesh.geometry) ?? [];
      users.set(mesh.geometry, meshes);
      meshes.push(mesh);
    }
    const failures: unknown[] = [];
    for (const [geometry, meshes] of users) {
      const materials = meshes.flatMap(({ material }) => material);
      await this.bakeOne(geometry, meshes, {
        doubleSided: materials.every(({ side }) => side === DoubleSide),
        keepOrder: !materials.every(ignoresOrder),
        ...options,
      }).catch((error: unknown) => failures.push(error));
      if (options.signal?.aborted) break;
    }
    this.add(target);
    if (failures.length > 0) throw failures[0];
  }

  /** Whether baked visibility was used when the model at or below `root` was last drawn, or else why not. */
  pvsState(root: Object3D): PvsState {
    let state: PvsState = 'not_baked';
    for (const mesh of meshesBelow(root)) {
      const geometry = culledGeometries.get(mesh.geometry);
      if (!geometry?.sections[0].asset.hasPvs) continue;
      if (!this.enabled || !this.pvs) return 'not_asked';
      const part = culledMeshOf(mesh)?.part;
      if (part) return part.model.state;
      state = 'moved';
    }
    return state;
  }

  /**
   * Frees the cull data of all that it has loaded or baked, which is then drawn whole. Otherwise the
   * garbage collector frees that of each model with the model.
   */
  dispose(): void {
    for (const opened of this.opened.drain()) opened.dispose();
  }

  private async bakeOne(
    source: BufferGeometry,
    users: Mesh[],
    options: BakeOptions,
  ): Promise<void> {
    this.own(await bakeGeometry(source, users, { drawCost: 0, ...options }));
  }

  private own(geometry: CulledGeometry): void {
    this.opened.add(geometry);
    for (const { asset } of geometry.sections) this.opened.add(asset);
  }

  private addClonesOf(object: Object3D): void {
    if (cloneable.has(object)) return;
    cloneable.add(object);
    replaceMethod<'clone', Object3D>(object, 'clone', (clone) => this.add(clone()));
  }
}
