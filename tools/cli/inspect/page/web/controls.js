// The toolbar and its keys.
import { boxCorner, mix, norm, subtract, transform } from './math.js';
import { framed } from './camera.js';
import { COLOUR_MODES, REGIONS } from './state.js';
import { byId } from './dom.js';

/** @typedef {import('./input.js').Inspector} Inspector */

const regionMenu = () => /** @type {HTMLSelectElement} */ (byId('region'));

/**
 * A sphere around every instance of one mesh, or around the scene.
 * @type {(scene: import('./data.js').Scene, solo: number) => import('./camera.js').Sphere}
 */
function shownSphere(scene, solo) {
  const corners = scene.instances.filter(({ mesh }) => mesh.report.index === solo)
    .flatMap(({ mesh: { packed }, worldFromObject }) => [0, 1, 2, 3, 4, 5, 6, 7].map((i) =>
      transform(worldFromObject, boxCorner(packed.low, packed.high, i))));
  if (corners.length === 0) return scene;
  const [low, high] = [Math.min, Math.max].map((extreme) =>
    corners.reduce((a, b) => a.map((value, k) => extreme(value, b[k]))));
  return { centre: mix(low, high, 0.5), radius: norm(subtract(high, low)) / 2 || scene.radius };
}

/**
 * Shows one mesh alone, or all again if it already is.
 * @type {(inspector: Inspector, mesh: number) => void}
 */
export function toggleSolo({ scene, state, update }, mesh) {
  const solo = state.solo === mesh ? -1 : mesh;
  update({ solo, selected: -1, camera: framed(state.camera, shownSphere(scene, solo)) });
}

/** @type {(inspector: Inspector) => void} */
export function connectToolbar({ scene, state, update }) {
  for (const colour of COLOUR_MODES) byId(`colour-${colour}`).onclick = () => update({ colour });
  regionMenu().append(...REGIONS.map(({ label }) => new Option(label)));
  regionMenu().onchange = () => update({ region: regionMenu().selectedIndex, colour: 'chance' });
  byId('freeze').onclick = () => update({ frozen: state.frozen ? null : state.camera });
  byId('hide').onclick = () => update({ hideDropped: !state.hideDropped });
  byId('unseen').hidden = !scene.pvs;
  byId('unseen').onclick = () => update({ onlyUnseen: !state.onlyUnseen && scene.pvs !== null });
  byId('z-up').onclick = () =>
    update({ camera: { ...state.camera, up: state.camera.up[2] ? [0, 1, 0] : [0, 0, 1] } });
  byId('fit').onclick = () =>
    update({ camera: framed(state.camera, shownSphere(scene, state.solo)) });

  document.onkeydown = (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === 'Escape') update({ selected: -1 });
    for (const button of document.querySelectorAll('button')) {
      if (button.getAttribute('aria-keyshortcuts') === event.key.toUpperCase()) button.click();
    }
  };
}

/** @type {(state: import('./state.js').State) => void} */
export function showControls({ camera, frozen, colour, region, hideDropped, onlyUnseen, solo }) {
  /** @type {(button: Element, pressed: boolean) => void} */
  const press = (button, pressed) => button.setAttribute('aria-pressed', `${pressed}`);
  for (const mode of COLOUR_MODES) press(byId(`colour-${mode}`), mode === colour);
  press(byId('freeze'), frozen !== null);
  press(byId('hide'), hideDropped);
  press(byId('unseen'), onlyUnseen);
  press(byId('z-up'), camera.up[2] !== 0);
  for (const button of document.querySelectorAll('[data-mesh]')) {
    press(button, button.getAttribute('data-mesh') === `${solo}`);
  }
  regionMenu().selectedIndex = region;
  let hint = 'Drag to orbit · Shift-drag to pan · Scroll to zoom';
  if (frozen && !hideDropped && colour !== 'result') hint = 'The frozen camera drops what is grey.';
  if (frozen === camera) hint = 'Frozen. Now orbit to see what was dropped.';
  if (onlyUnseen) hint = 'No cell sees any of this.';
  byId('hint').textContent = hint;
}
