// The bones' matrices that the draw at hand will be skinned with.
//
// WebGLRenderer updates a skeleton before any callback. WebGPURenderer does so after the callback,
// and only in the first draw of each frame that uses it. Updating it here would spoil the last
// frame's matrices, which motion vectors need.
import { Matrix4, Skeleton } from 'three';

import { pass } from './pass.js';

/** What has happened to a skeleton since WebGPURenderer last drew with it. */
class Watch {
  private drawnIn: number | null = null;
  private updated = false;

  /** Stands in for the skeleton's. */
  readonly update: () => void;

  constructor(skeleton: Skeleton) {
    this.update = () => {
      this.updated = true;
      Skeleton.prototype.update.call(skeleton);
    };
    if (skeleton.update === Skeleton.prototype.update)
      Object.defineProperty(skeleton, 'update', {
        configurable: true,
        writable: true,
        value: this.update,
      });
  }

  noteDrawn(frameId: number): void {
    this.drawnIn = frameId;
    this.updated = false;
  }

  /** Whether nothing has updated it since an earlier frame, so that the draw at hand will. */
  isDue(): boolean {
    return !this.updated && this.drawnIn !== null && this.drawnIn !== pass.frameId;
  }
}

const watches = new WeakMap<Skeleton, Watch>();

const identity = new Matrix4();
const product = new Matrix4();
let upcoming = new Float32Array(0);

/** Call this after each draw by WebGPURenderer. */
export function noteDrawn(skeleton: Skeleton, frameId: number): void {
  watches.get(skeleton)?.noteDrawn(frameId);
}

/** What update() would make of the first `count` bones. */
function predict({ bones, boneInverses }: Skeleton, count: number): Float32Array {
  if (upcoming.length < 16 * count) upcoming = new Float32Array(16 * count);
  for (let i = 0; i < count; ++i) {
    const bone = bones[i] as (typeof bones)[number] | undefined;
    product.multiplyMatrices(bone?.matrixWorld ?? identity, boneInverses[i]);
    product.toArray(upcoming, 16 * i);
  }
  return upcoming;
}

/** At least `count` of them, which hold until the next call; or null if they cannot be told. */
export function boneMatricesOf(skeleton: Skeleton | undefined, count: number): Float32Array | null {
  const held = skeleton?.boneMatrices;
  if (!held || held.length < 16 * count || skeleton.bones.length < count) return null;
  if (skeleton.boneTexture && skeleton.boneTexture.image.data !== held) return null;
  if (pass.isWebGL) return held;

  let watch = watches.get(skeleton);
  if (!watch) watches.set(skeleton, (watch = new Watch(skeleton)));
  if (skeleton.update !== watch.update) return null;
  const next = predict(skeleton, count);
  if (watch.isDue()) return next;
  // It may be updated or not, which matters only if the bones have moved.
  for (let i = 0; i < 16 * count; ++i) if (held[i] !== next[i]) return null;
  return held;
}
