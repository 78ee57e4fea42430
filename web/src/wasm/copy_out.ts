// Copying results out of the runtime's memory without making garbage.
import type { Runtime } from './runtime.js';

type Words = Uint16Array<ArrayBuffer> | Uint32Array<ArrayBuffer>;

/** Lengths are rounded up to a multiple of 2 to this power, which adds at most an eighth. */
function shiftFor(length: number): number {
  return Math.max(28 - Math.clz32(length), 0);
}

function roundUp(length: number): number {
  const shift = shiftFor(length);
  return ((length + (1 << shift) - 1) >> shift) << shift;
}

/**
 * One of the runtime's scratch arrays. A typed array can only be copied whole, and making one for
 * each result would allocate. So this keeps one for each of a few lengths, and copies a little more.
 */
export class Scratch<T extends Words> {
  private views: (T | undefined)[] = [];
  private buffer: ArrayBuffer | undefined;
  private address = 0;

  constructor(
    private readonly type: {
      new (length: number): T;
      new (buffer: ArrayBuffer, address: number, length: number): T;
      readonly BYTES_PER_ELEMENT: number;
    },
    /** Words for each of the runtime's elements. */
    private readonly width: number,
  ) {}

  /**
   * Copies the elements whose address and count are at `at` in the reply, and of which there can be
   * `most`. Returns `to`, or a new array if that is too short or of another type.
   */
  copy(runtime: Runtime, at: number, most: number, to: Words): T {
    const target =
      to instanceof this.type && to.length >= most * this.width
        ? to
        : new this.type(roundUp(most * this.width));
    const address = runtime.numbers[at] | 0;
    const length = (runtime.numbers[at + 1] | 0) * this.width;
    if (runtime.buffer !== this.buffer || address !== this.address) {
      this.buffer = runtime.buffer;
      this.address = address;
      this.views = new Array<T | undefined>(16 * 32).fill(undefined);
    }
    const rounded = roundUp(length);
    const shift = shiftFor(rounded);
    target.set(
      (this.views[16 * shift + (rounded >> shift)] ??= this.view(runtime.buffer, rounded)),
    );
    return target;
  }

  private view(buffer: ArrayBuffer, length: number): T {
    const room = (buffer.byteLength - this.address) / this.type.BYTES_PER_ELEMENT;
    return new this.type(buffer, this.address, Math.min(length, room));
  }
}

export const rangeScratch = /* @__PURE__ */ new Scratch(Uint32Array, 2);
export const visibleScratch = /* @__PURE__ */ new Scratch(Uint32Array, 4);
const shortIndexScratch = /* @__PURE__ */ new Scratch(Uint16Array, 1);
const longIndexScratch = /* @__PURE__ */ new Scratch(Uint32Array, 1);

/** WebGL takes the index 65,535 for a restart, so 16 bits hold one vertex less than they might. */
export function indexSizeFor(vertexCount: number): 2 | 4 {
  return vertexCount <= 0xffff ? 2 : 4;
}

export function indexScratch(
  indexSize: 2 | 4,
): Scratch<Uint16Array<ArrayBuffer>> | Scratch<Uint32Array<ArrayBuffer>> {
  return indexSize === 2 ? shortIndexScratch : longIndexScratch;
}
