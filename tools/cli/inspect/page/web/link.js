// The state as the fragment of the page's address, so that a view can be sent to someone.
import { distanceOf } from './camera.js';
import { COLOUR_MODES, REGIONS } from './state.js';

/**
 * @typedef {import('./state.js').State} State
 * @typedef {import('./camera.js').Camera} Camera
 */

/** @type {(camera: Camera) => string} */
const cameraText = ({ eye, target, aspect }) =>
  [...eye, ...target, aspect].map((value) => Number(value.toPrecision(9))).join();

/** @type {(state: State) => string} */
export function linkTo(state) {
  const { camera, frozen, colour, region, hideDropped, onlyUnseen, selected, solo } = state;
  const parts = [`camera=${cameraText(camera)}`, `colour=${colour}`];
  if (frozen) parts.push(`frozen=${cameraText(frozen)}`);
  if (camera.up[2]) parts.push('up=z');
  if (region > 0) parts.push(`region=${REGIONS[region].key}`);
  if (hideDropped) parts.push('hide');
  if (onlyUnseen) parts.push('unseen');
  if (selected >= 0) parts.push(`select=${selected}`);
  if (solo >= 0) parts.push(`mesh=${solo}`);
  return `#${parts.join('&').replace(/\+/g, '')}`;
}

/**
 * Whatever is missing or makes no sense stays as in `initial`.
 * @type {(fragment: string, scene: import('./data.js').Scene, initial: State) => State}
 */
export function stateFromLink(fragment, scene, initial) {
  const query = new URLSearchParams(fragment.slice(1));
  const up = query.get('up') === 'z' ? [0, 0, 1] : [0, 1, 0];
  /** @type {(key: string) => Camera | null} */
  const cameraAt = (key) => {
    const values = (query.get(key) || '').split(',').map(Number);
    if (values.length !== 7 || !values.every(Number.isFinite)) return null;
    const camera = { eye: values.slice(0, 3), target: values.slice(3, 6), up, aspect: values[6] };
    return distanceOf(camera) > 0 && camera.aspect > 0 ? camera : null;
  };
  /** @type {(key: string, count: number) => number} */
  const indexAt = (key, count) => {
    const index = parseInt(query.get(key) || '', 10);
    return index >= 0 && index < count ? index : -1;
  };
  return {
    camera: { ...(cameraAt('camera') || initial.camera), up, aspect: initial.camera.aspect },
    frozen: cameraAt('frozen'),
    colour: COLOUR_MODES.find((mode) => mode === query.get('colour')) || initial.colour,
    region: Math.max(REGIONS.findIndex(({ key }) => key === query.get('region')), 0),
    hideDropped: query.has('hide'),
    onlyUnseen: query.has('unseen') && scene.pvs !== null,
    selected: indexAt('select', scene.slotCount),
    solo: indexAt('mesh', scene.meshes.length),
  };
}
