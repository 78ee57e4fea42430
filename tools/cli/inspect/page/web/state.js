// Everything that the user can change.
import { framed } from './camera.js';

export const COLOUR_MODES = ['cluster', 'chance', 'result'];

/** The regions of viewpoints that P(C) is given for. `top` is where their colour scale ends. */
export const REGIONS = [
  { key: 'orbit', label: 'Orbit views', top: 0.6 },
  { key: 'scene', label: 'Scene box', top: 1 },
  { key: 'near', label: 'Near field', top: 0.6 },
];

/**
 * @typedef {object} State
 * @property {import('./camera.js').Camera} camera
 * @property {import('./camera.js').Camera | null} frozen Culls in place of `camera`.
 * @property {string} colour One of COLOUR_MODES.
 * @property {number} region Into REGIONS.
 * @property {boolean} hideDropped
 * @property {boolean} onlyUnseen Draw only what baked visibility never keeps.
 * @property {number} selected A slot, or -1.
 * @property {number} solo The index of the only mesh to draw, or -1.
 *
 * @typedef {(change: Partial<State>) => void} Update
 */

/** @type {(scene: import('./data.js').Scene, aspect: number) => State} */
export function initialState(scene, aspect) {
  const camera = framed({ eye: [0.5, 0.4, 1], target: [0, 0, 0], up: [0, 1, 0], aspect }, scene);
  return {
    camera, frozen: null, colour: 'cluster', region: 0, hideDropped: false, onlyUnseen: false,
    selected: -1, solo: -1,
  };
}
