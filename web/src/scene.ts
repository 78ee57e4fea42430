import { Asset, type Placement } from './asset.js';
import { requireArgument } from './error.js';
import { Mesh } from './mesh.js';
import {
  noWords,
  type SceneIndices,
  type SceneRanges,
  type VisibleInstances,
  type Writable,
} from './results.js';
import { View } from './view.js';
import { indexScratch, indexSizeFor, rangeScratch, visibleScratch } from './wasm/copy_out.js';
import { Handle, type Runtime, writeMatrix } from './wasm/runtime.js';

/** In the order of `PvsState` in pvs.hpp. */
const pvsStates = [
  'on',
  'not_asked',
  'not_baked',
  'no_cell',
  'near_plane',
  'clip_plane',
  'other_side',
  'moved',
] as const;

/** Whether baked visibility applies, or else why not. */
export type PvsState = (typeof pvsStates)[number];

/** Many placements of shared meshes, culled in one call. */
export class Scene {
  readonly instanceCount: number;

  private readonly runtime: Runtime;
  private readonly handle: Handle;
  private readonly meshes: readonly Mesh[];
  private readonly ranges: Writable<SceneRanges> = {
    array: noWords,
    count: 0,
    instances: noWords,
    instanceCount: 0,
  };
  private readonly indices: Writable<SceneIndices> = { ...this.ranges, changed: true };
  /** The sum of the meshes', when `indices` was filled. */
  private geometryVersion = -1;
  private moved = false;

  /**
   * Of an asset's own instances, or of at least one placement. For baked visibility, list an asset's
   * instances together and in its order, all under one transform.
   */
  constructor(source: Asset | readonly Placement[]) {
    requireArgument(
      source instanceof Asset || Array.isArray(source),
      'a scene is made of an Asset, or of an array of placements',
    );
    const placements: readonly Placement[] = source instanceof Asset ? source.instances : source;
    requireArgument(
      placements.length > 0,
      'there is nothing to place: cull data from glTF needs placements of your own',
    );
    this.instanceCount = placements.length;
    this.meshes = [...new Set(placements.map(({ mesh }) => mesh))];
    requireArgument(
      this.meshes.every((mesh) => mesh instanceof Mesh),
      'a placement has no mesh',
    );
    const runtime = (this.runtime = this.meshes[0].runtime);
    const address = runtime.check(runtime.calls.beginScene());
    this.handle = new Handle(runtime, address, 'Scene');
    try {
      for (const { mesh, worldFromObject } of placements) {
        writeMatrix(runtime.numbers, worldFromObject);
        runtime.check(runtime.calls.place(address, mesh.asset.address, mesh.address));
      }
      runtime.check(runtime.calls.endScene(address));
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  /** Baked visibility is off while the still parts of a model have not all moved alike. */
  move(instance: number, worldFromObject: ArrayLike<number>): void {
    this.requireInstance(instance);
    writeMatrix(this.runtime.numbers, worldFromObject);
    this.runtime.calls.move(this.handle.address, instance);
    this.moved = true;
  }

  /** The instances to draw, and the ranges of each one's mesh. */
  cull(view: View): SceneRanges {
    const { runtime, ranges } = this;
    runtime.check(runtime.calls.cullScene(this.prepare(view)));
    this.readInstances(ranges);
    ranges.array = rangeScratch.copy(runtime, 2, runtime.numbers[4] | 0, ranges.array);
    ranges.count = runtime.numbers[3] | 0;
    return ranges;
  }

  /**
   * The same triangles in one index buffer, with one draw for each instance. Each mesh keeps its
   * vertex numbers, and must have geometry.
   */
  cullIndices(view: View): SceneIndices {
    const { runtime, indices } = this;
    let vertexCount = 0;
    let version = 0;
    for (let i = 0; i < this.meshes.length; ++i) {
      vertexCount = Math.max(vertexCount, this.meshes[i].vertexCount);
      version += this.meshes[i].geometryVersion;
    }
    const size = indexSizeFor(vertexCount);
    const held = version === this.geometryVersion;
    this.geometryVersion = -1;
    runtime.check(runtime.calls.cullSceneIndices(this.prepare(view), size, held));
    this.readInstances(indices);
    indices.changed = runtime.numbers[5] !== 0;
    if (indices.changed)
      indices.array = indexScratch(size).copy(runtime, 2, runtime.numbers[4] | 0, indices.array);
    indices.count = runtime.numbers[3] | 0;
    this.geometryVersion = version;
    return indices;
  }

  /** Whether baked visibility applies to the model that this instance is part of. */
  pvsState(view: View, instance = 0): PvsState {
    this.requireInstance(instance);
    return pvsStates[this.runtime.calls.pvsState(this.prepare(view), instance)];
  }

  /** Frees its memory. Otherwise the garbage collector does, later. */
  dispose(): void {
    this.handle.dispose();
  }

  private requireInstance(instance: number): void {
    requireArgument(
      instance >>> 0 === instance && instance < this.instanceCount,
      'the scene has no such instance',
    );
  }

  private prepare(view: View): number {
    const { address } = this.handle;
    if (this.moved) this.runtime.calls.refit(address);
    this.moved = false;
    View.use(view, this.runtime);
    return address;
  }

  private readInstances(result: Writable<VisibleInstances>): void {
    result.instances = visibleScratch.copy(this.runtime, 0, this.instanceCount, result.instances);
    result.instanceCount = this.runtime.numbers[1] | 0;
  }
}
