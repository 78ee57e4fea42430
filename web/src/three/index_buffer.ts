// The indices that one mesh draws in one pass. Each pass has its own, so that a view which has not
// changed uploads nothing, and since WebGPU would apply all writes to a buffer before its first draw.
import { BufferAttribute, BufferGeometry, DynamicDrawUsage } from 'three';

import { BufferPool } from './buffer_pool.js';
import type { CulledGeometry } from './culled_geometry.js';
import { pass, type Renderer } from './pass.js';
import { RangeList } from './range_list.js';
import { Signature } from './stamp.js';

/** Drawing this part more, or this many more indices, costs less than an upload. */
const slackShare = 1 / 32;
const slackIndices = 3 * 16;
const mostBuffers = 8;

const sourcesOfStandIns = new WeakMap<BufferGeometry, BufferGeometry>();

/** The user's geometry, where a mesh has a stand-in for it in the midst of a draw. */
export function sourceOf(geometry: BufferGeometry): BufferGeometry {
  return sourcesOfStandIns.get(geometry) ?? geometry;
}

export class IndexBuffer {
  /** What to draw. */
  index: BufferAttribute;
  start = 0;
  count = 0;

  compacted: BufferAttribute | null = null;
  disposed = false;
  readonly key = { renderer: 0, camera: 0, target: 0, side: 0 };
  lastUse = 0;
  /** What it was last filled from, if the sub-cameras of an array share it. */
  readonly signature = new Signature();

  private readonly held = new RangeList();
  private readonly upload = { start: 0, count: 0 };
  private proxy: BufferGeometry | null = null;

  constructor(
    private readonly source: BufferGeometry,
    private baked: BufferAttribute,
    readonly capacity: number,
  ) {
    this.index = baked;
  }

  /** For a buffer that may have served other cull data of the same geometry. */
  copyFrom(baked: BufferAttribute): this {
    if (baked.array.BYTES_PER_ELEMENT > (this.compacted?.array.BYTES_PER_ELEMENT ?? 4))
      this.compacted = null;
    this.baked = baked;
    this.held.clear();
    this.signature.forget();
    return this;
  }

  /** Makes `index`, `start` and `count` draw these ranges. */
  fill(kept: RangeList): void {
    const { bounds, length, total } = kept;
    // A range that starts past the end is not drawn at all, while an empty one still costs a draw.
    this.start = length > 0 ? bounds[0] : this.baked.count + 3;
    this.count = length > 0 ? bounds[length - 1] - bounds[0] : 0;
    this.index = this.baked;
    if (this.count - total <= Math.max(total * slackShare, slackIndices)) return;

    this.index = this.compacted ??= this.newAttribute();
    this.start = 0;
    this.count = total;
    if (!this.held.take(kept)) return;
    // WebGPURenderer may have widened either array.
    const from = this.baked.array;
    const to = this.index.array;
    for (let i = 0, at = 0; i < length; i += 2) {
      for (let next = bounds[i], end = bounds[i + 1]; next < end; next += 3, at += 3) {
        to[at] = from[next];
        to[at + 1] = from[next + 1];
        to[at + 2] = from[next + 2];
      }
    }
    this.upload.start = 0;
    this.upload.count = total;
    this.index.updateRanges[0] = this.upload;
    this.index.needsUpdate = true;
  }

  /**
   * The geometry with these indices. `WebGPURenderer` looks at each geometry only once in a pass, so
   * meshes that share one cannot take turns at changing it.
   */
  standIn(): BufferGeometry {
    const { source } = this;
    if (!this.proxy) sourcesOfStandIns.set((this.proxy = new BufferGeometry()), source);
    const { proxy } = this;
    proxy.name = source.name;
    proxy.attributes = source.attributes;
    proxy.morphAttributes = source.morphAttributes;
    proxy.morphTargetsRelative = source.morphTargetsRelative;
    proxy.boundingBox = source.boundingBox;
    proxy.boundingSphere = source.boundingSphere;
    proxy.index = this.index;
    proxy.setDrawRange(this.start, this.count);
    return proxy;
  }

  dispose(): void {
    this.disposed = true;
    this.proxy?.dispose();
  }

  private newAttribute(): BufferAttribute {
    const type = this.baked.array instanceof Uint16Array ? Uint16Array : Uint32Array;
    const attribute = new BufferAttribute(new type(this.capacity), 1);
    // WebGPURenderer would take this for a change in every frame.
    return pass.isWebGL ? attribute.setUsage(DynamicDrawUsage) : attribute;
  }
}

const rendererIds = new WeakMap<Renderer, number>();
let rendererCount = 0;

/** The buffers of one mesh, or of one of its groups. */
export class IndexBuffers {
  private readonly buffers: IndexBuffer[] = [];

  constructor(
    readonly geometry: CulledGeometry,
    private readonly baked: BufferAttribute,
    readonly capacity: number,
  ) {}

  /** The one for the pass at hand. Null if all are waiting to be drawn from. */
  forPass(side: number): IndexBuffer | null {
    const { buffers } = this;
    let renderer = rendererIds.get(pass.renderer);
    if (renderer === undefined) rendererIds.set(pass.renderer, (renderer = ++rendererCount));
    const camera = pass.viewer.id;
    const target = pass.isWebGL ? 0 : (pass.renderer.getRenderTarget()?.texture?.id ?? -1);
    const now = pass.frameId;
    if (buffers.length > 0 && buffers[0].disposed) buffers.length = 0;

    let oldest: IndexBuffer | null = null;
    for (let i = 0; i < buffers.length; ++i) {
      const buffer = buffers[i];
      const { key } = buffer;
      if (
        key.camera === camera &&
        key.side === side &&
        key.target === target &&
        key.renderer === renderer
      ) {
        buffer.lastUse = now;
        return buffer;
      }
      if (!oldest || buffer.lastUse < oldest.lastUse) oldest = buffer;
    }
    if (!oldest || buffers.length < mostBuffers) {
      buffers.push((oldest = this.newBuffer()));
    } else if (!pass.isWebGL && oldest.lastUse === now) {
      return null;
    }
    oldest.key.renderer = renderer;
    oldest.key.camera = camera;
    oldest.key.target = target;
    oldest.key.side = side;
    oldest.lastUse = now;
    return oldest;
  }

  private newBuffer(): IndexBuffer {
    const {
      geometry: { source },
      baked,
      capacity,
    } = this;
    return BufferPool.of(source)
      .take(this, capacity, () => new IndexBuffer(source, baked, capacity))
      .copyFrom(baked);
  }
}
