// The runtime's default tests and its baked visibility, one cluster at a time in double. A test
// compares the two.
import { add, multiply, subtract, transform } from './math.js';
import { FIELD, RECORD_SIZE } from './data.js';
import { cellBits, isSeen } from './pvs.js';

export const RESULT = { kept: 0, backface: 1, frustum: 2, hidden: 3, neverSeen: 4 };

/**
 * @typedef {object} Culled
 * @property {Uint8Array} results A RESULT for each slot.
 * @property {number[]} triangles By RESULT.
 * @property {number} draws
 * @property {boolean} inCell Whether baked visibility applies.
 */

/** @type {(clipFromObject: number[]) => number[][]} */
function frustumPlanes(clipFromObject) {
  /** @type {(row: number) => number[]} */
  const rowOf = (row) => [0, 4, 8, 12].map((column) => clipFromObject[column + row]);
  return [0, 1, 2].flatMap((row) => [add(rowOf(3), rowOf(row)), subtract(rowOf(3), rowOf(row))]);
}

/** @type {(records: Float64Array, at: number, planes: number[][]) => boolean} */
function outsideFrustum(records, at, planes) {
  for (const plane of planes) {
    let most = plane[3];
    for (let k = 0; k < 3; ++k) {
      most += plane[k] * records[at + (plane[k] > 0 ? FIELD.high : FIELD.low) + k];
    }
    if (most < 0) return true;
  }
  return false;
}

/** @type {(records: Float64Array, at: number, eye: number[]) => boolean} */
function facesAway(records, at, eye) {
  let most = 0;
  for (let k = 0; k < 3; ++k) {
    const v = eye[k] - records[at + FIELD.origin + k];
    most += v * records[at + (v > 0 ? FIELD.m : FIELD.n) + k];
  }
  return most <= records[at + FIELD.d];
}

/**
 * @param {import('./data.js').Scene} scene
 * @param {number[]} clipFromWorld A perspective view with OpenGL's depth range.
 * @param {number[]} eye
 * @returns {Culled}
 */
export function cullScene(scene, clipFromWorld, eye) {
  const { pvs, neverSeen } = scene;
  const bits = pvs && cellBits(pvs, eye);
  const triangles = new Array(bits ? 5 : 3).fill(0);
  const culled = { results: new Uint8Array(scene.slotCount), triangles, draws: 0, inCell: !!bits };
  for (const [i, instance] of scene.instances.entries()) {
    const { mesh, worldFromObject, objectFromWorld, firstSlot } = instance;
    const { records, packed } = mesh;
    const planes = frustumPlanes(multiply(clipFromWorld, worldFromObject));
    const localEye = transform(objectFromWorld, eye);
    let previous = RESULT.frustum;
    for (let c = 0, at = 0; c < mesh.clusterCount; ++c, at += RECORD_SIZE) {
      let result = RESULT.kept;
      if (!packed.deforming) {
        if (outsideFrustum(records, at, planes)) result = RESULT.frustum;
        else if (!packed.doubleSided && facesAway(records, at, localEye)) result = RESULT.backface;
      }
      if (bits && neverSeen[firstSlot + c]) result = RESULT.neverSeen;
      if (bits && result === RESULT.kept && !isSeen(pvs, bits, i, c)) result = RESULT.hidden;
      culled.results[firstSlot + c] = result;
      culled.triangles[result] += records[at + FIELD.triangles];
      if (result === RESULT.kept && previous !== RESULT.kept) ++culled.draws;
      previous = result;
    }
  }
  return culled;
}
