// Baked visibility: the bits of an eye's cell, found as the runtime finds them.
import { decodeBase64 } from './base64.js';

const FIRST_CELL = 0x8000;
const NO_CELL = 0xffff;
const NEVER_DROPPED = 0xffffffff;

/**
 * @typedef {object} Pvs
 * @property {PackedPvs} packed
 * @property {Uint32Array} bits
 * @property {Uint32Array} ever The bits that any cell has.
 */

/** @type {(packed: PackedPvs) => Pvs} */
export function unpackPvs(packed) {
  const bits = new Uint32Array(decodeBase64(packed.bits));
  const ever = new Uint32Array(packed.wordsPerCell);
  bits.forEach((word, i) => { ever[i % ever.length] |= word; });
  return { packed, bits, ever };
}

/**
 * Null if the eye is in no cell. docs/format.md gives the regions.
 * @type {(pvs: Pvs, eye: number[]) => Uint32Array | null}
 */
export function cellBits({ packed: { centre, half, roots, splits, wordsPerCell }, bits }, eye) {
  const q = eye.map((value, k) => (value - centre[k]) / half[k]);
  const reach = Math.max(...q.map(Math.abs));
  const k = q.findIndex((value) => Math.abs(value) === reach);
  const place = reach <= 1 ? q : [q[(k + 1) % 3] / reach, q[(k + 2) % 3] / reach, 1 / reach];
  let link = roots[reach <= 1 ? 0 : 1 + 2 * k + Number(q[k] < 0)];
  while (link < FIRST_CELL) {
    const [at, axis, below, above] = splits[link];
    link = place[axis] >= at ? above : below;
  }
  const first = (link - FIRST_CELL) * wordsPerCell;
  return link === NO_CELL ? null : bits.subarray(first, first + wordsPerCell);
}

/** @type {(pvs: Pvs, bits: Uint32Array, instance: number, cluster: number) => boolean} */
export function isSeen({ packed: { firstBits } }, bits, instance, cluster) {
  const bit = firstBits[instance] + cluster;
  return firstBits[instance] === NEVER_DROPPED || ((bits[bit >>> 5] >>> (bit & 31)) & 1) !== 0;
}
