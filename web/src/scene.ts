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
import { Handle, hasLength, type Runtime, writeMatrix } from './wasm/runtime.js';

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

interface Opened {
  readonly runtime: Runtime;
  readonly handle: Handle;
}

function product(a: ArrayLike<number>, b: ArrayLike<number>): Float64Array {
  return Float64Array.from(b, (_, i) => {
    let sum = 0;
    for (let k = 0; k < 4; ++k) sum += a[4 * k + (i % 4)] * b[i - (i % 4) + k];
    return sum;
  });
}

function placementsOf(
  source: Asset | readonly Placement[],
  worldFromModel?: ArrayLike<number>,
): readonly Placement[] {
  requireArgument(
    source instanceof Asset || Array.isArray(source),
    'a scene is made of an Asset, or of an array of placements',
  );
  if (!(source instanceof Asset)) return source as readonly Placement[];
  requireArgument(
    source.instances.length > 0,
    'there is nothing to place: cull data from glTF needs placements of your own',
  );
  if (worldFromModel === undefined) return source.instances;
  requireArgument(hasLength(worldFromModel, 16), 'a matrix must be an array of 16 numbers');
  return source.instances.map(({ mesh, worldFromObject }) => ({
    mesh,
    worldFromObject: product(worldFromModel, worldFromObject),
  }));
}

/** Many placements of shared meshes, culled in one call. */
export class Scene {
  /** Null until the first instance is added, since the runtime may not have started before. */
  private opened: Opened | null = null;
  private disposed = false;
  /** By instance, and null where one was removed. */
  private readonly placed: (Mesh | null)[] = [];
  /** Each of those once, with its place in that list and the number of its instances. */
  private readonly meshes: Mesh[] = [];
  private readonly uses = new Map<Mesh, { at: number; count: number }>();
  private readonly ranges: Writable<SceneRanges> = {
    array: noWords,
    count: 0,
    instances: noWords,
    instanceCount: 0,
  };
  private readonly indices: Writable<SceneIndices> = { ...this.ranges, changed: true };
  /** The sum of the meshes', when `indices` was filled; or NaN. */
  private geometryVersion = NaN;
  private moved = false;

  /** Of an asset's own instances, or of any number of placements, as `add()` takes them. */
  constructor(source: Asset | readonly Placement[]) {
    try {
      this.addAll(placementsOf(source));
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  /** One past the highest index that an instance has had. It grows only when no index is free. */
  get instanceCount(): number {
    return this.placed.length;
  }

  /**
   * Returns each new instance's index, which may be one that was removed. The others keep theirs. If
   * it throws, the scene is as it was. For baked visibility, add an asset, or its instances together
   * and in its order, all under one transform.
   */
  add(placement: Placement): number;
  add(placements: readonly Placement[]): Uint32Array<ArrayBuffer>;
  add(asset: Asset, worldFromModel?: ArrayLike<number>): Uint32Array<ArrayBuffer>;
  add(
    source: Placement | readonly Placement[] | Asset,
    worldFromModel?: ArrayLike<number>,
  ): number | Uint32Array<ArrayBuffer> {
    return source instanceof Asset || Array.isArray(source)
      ? this.addAll(placementsOf(source, worldFromModel))
      : this.addAll([source as Placement])[0];
  }

  /** The scene lets go of its mesh. If it is an occluder, its model loses its baked visibility. */
  remove(instance: number): void {
    const { runtime, handle } = this.withInstance(instance);
    runtime.calls.removeInstance(handle.address, instance);
    this.setPlaced(instance, null);
    this.moved = true;
  }

  /** A hidden instance is not kept. While an occluder is hidden, its model has no baked visibility. */
  setHidden(instance: number, hidden: boolean): void {
    const { runtime, handle } = this.withInstance(instance);
    runtime.calls.setHidden(handle.address, instance, hidden);
  }

  /** Whether an instance has this index now, hidden or not. */
  contains(instance: number): boolean {
    return instance >>> 0 === instance && Boolean(this.placed[instance]);
  }

  isHidden(instance: number): boolean {
    if (!this.contains(instance)) return false;
    const { runtime, handle } = this.withInstance(instance);
    return runtime.calls.isHidden(handle.address, instance) !== 0;
  }

  /** Baked visibility is off while the still parts of a model have not all moved alike. */
  move(instance: number, worldFromObject: ArrayLike<number>): void {
    const { runtime, handle } = this.withInstance(instance);
    writeMatrix(runtime.numbers, worldFromObject);
    runtime.calls.move(handle.address, instance);
    this.moved = true;
  }

  /** The instances to draw, and the ranges of each one's mesh. */
  cull(view: View): SceneRanges {
    const { opened, ranges } = this;
    this.requireOpen();
    if (!opened) return ranges;
    const { runtime } = opened;
    runtime.check(runtime.calls.cullScene(this.prepare(opened, view)));
    this.readInstances(runtime, ranges);
    ranges.array = rangeScratch.copy(runtime, 2, runtime.numbers[4] | 0, ranges.array);
    ranges.count = runtime.numbers[3] | 0;
    return ranges;
  }

  /**
   * The same triangles in one index buffer, with one draw for each instance. Each mesh keeps its
   * vertex numbers, and must have geometry.
   */
  cullIndices(view: View): SceneIndices {
    const { opened, indices } = this;
    this.requireOpen();
    if (!opened) return indices;
    const { runtime } = opened;
    let vertexCount = 0;
    let version = 0;
    for (let i = 0; i < this.meshes.length; ++i) {
      vertexCount = Math.max(vertexCount, this.meshes[i].vertexCount);
      version += this.meshes[i].geometryVersion;
    }
    const size = indexSizeFor(vertexCount);
    const held = version === this.geometryVersion;
    this.geometryVersion = NaN;
    runtime.check(runtime.calls.cullSceneIndices(this.prepare(opened, view), size, held));
    this.readInstances(runtime, indices);
    indices.changed = runtime.numbers[5] !== 0;
    if (indices.changed)
      indices.array = indexScratch(size).copy(runtime, 2, runtime.numbers[4] | 0, indices.array);
    indices.count = runtime.numbers[3] | 0;
    this.geometryVersion = version;
    return indices;
  }

  /**
   * Whether baked visibility applies to the model that this instance is part of. For a union, it is
   * `on` if it is for each view, and otherwise the first reason why not.
   */
  pvsState(view: View, instance = 0): PvsState {
    const opened = this.withInstance(instance);
    if (!(view instanceof View) || !view.members)
      return pvsStates[opened.runtime.calls.pvsState(this.prepare(opened, view), instance)];
    let state: PvsState = view.members.length > 0 ? 'on' : 'not_asked';
    for (let i = 0; i < view.members.length && state === 'on'; ++i)
      state = this.pvsState(view.members[i], instance);
    return state;
  }

  /** Frees its memory. Otherwise the garbage collector does, later. */
  dispose(): void {
    this.disposed = true;
    this.opened?.handle.dispose();
  }

  private requireOpen(): void {
    requireArgument(!this.disposed, 'the Scene has been disposed of');
  }

  private withInstance(instance: number): Opened {
    const { opened } = this;
    requireArgument(opened !== null && this.contains(instance), 'the scene has no such instance');
    return opened;
  }

  private addAll(placements: readonly Placement[]): Uint32Array<ArrayBuffer> {
    this.requireOpen();
    requireArgument(
      placements.every((placement: Placement | undefined) => placement?.mesh instanceof Mesh),
      'a placement has no mesh',
    );
    if (placements.length === 0) return noWords;
    const { runtime } = placements[0].mesh;
    const { calls } = runtime;
    this.opened ??= {
      runtime,
      handle: new Handle(runtime, runtime.check(calls.beginScene()), 'Scene'),
    };
    try {
      for (const { mesh, worldFromObject } of placements) {
        writeMatrix(runtime.numbers, worldFromObject);
        runtime.check(calls.place(mesh.asset.address, mesh.address));
      }
      runtime.check(calls.addPlaced(this.opened.handle.address));
    } finally {
      calls.forgetPlaced();
    }
    const instances = runtime.array(Uint32Array, 4, 0);
    placements.forEach(({ mesh }, i) => {
      this.setPlaced(instances[i], mesh);
    });
    return instances;
  }

  private setPlaced(instance: number, added: Mesh | null): void {
    const { meshes, uses } = this;
    const mesh = added ?? this.placed[instance];
    if (!mesh) return;
    this.placed[instance] = added;
    const use = uses.get(mesh) ?? { at: meshes.length, count: 0 };
    if (use.count === 0) {
      uses.set(mesh, use);
      meshes.push(mesh);
      this.geometryVersion += mesh.geometryVersion;
    }
    use.count += added ? 1 : -1;
    if (use.count > 0) return;
    const last = meshes[meshes.length - 1];
    meshes[use.at] = last;
    uses.set(last, { at: use.at, count: uses.get(last)?.count ?? 0 }).delete(mesh);
    meshes.pop();
    this.geometryVersion -= mesh.geometryVersion;
  }

  private prepare({ runtime, handle: { address } }: Opened, view: View): number {
    if (this.moved) runtime.calls.refit(address);
    this.moved = false;
    View.use(view, runtime);
    return address;
  }

  private readInstances(runtime: Runtime, result: Writable<VisibleInstances>): void {
    result.instances = visibleScratch.copy(runtime, 0, this.instanceCount, result.instances);
    result.instanceCount = runtime.numbers[1] | 0;
  }
}
