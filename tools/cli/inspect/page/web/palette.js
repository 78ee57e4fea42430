// The colours that the 3D view and the charts share, as sRGB from 0 to 1.
import { clamp, mix } from './math.js';

/** Indexed by RESULT. */
export const RESULT_COLOURS = [
  [0.27, 0.76, 0.72], [0.98, 0.55, 0.26], [0.58, 0.5, 0.9], [0.95, 0.85, 0.35], [0.88, 0.3, 0.42],
];

/** From dark to light, so that it reads without telling hues apart. */
export const RAMP = [
  [0.33, 0.14, 0.45], [0.25, 0.36, 0.68], [0.16, 0.62, 0.66], [0.45, 0.81, 0.47], [0.98, 0.91, 0.4],
];

/** @type {(fraction: number) => number[]} */
export function rampColour(fraction) {
  const at = clamp(fraction, 0, 0.9999) * (RAMP.length - 1);
  return mix(RAMP[Math.floor(at)], RAMP[Math.floor(at) + 1], at % 1);
}

/** @type {(colour: number[]) => string} */
export const cssColour = (colour) => `rgb(${colour.map((c) => Math.round(255 * c)).join()})`;
