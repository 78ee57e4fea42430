// Starts the page, and redraws it when the state changes.
import { unpackScene } from './data.js';
import { cullScene } from './cull.js';
import { aimed, clipFromWorld } from './camera.js';
import { initialState } from './state.js';
import { linkTo, stateFromLink } from './link.js';
import { volumeFaces } from './volume.js';
import { Renderer } from './renderer.js';
import { byId, fill, note } from './dom.js';
import { moveMapMarker, showChances, showMap, showSizes } from './charts.js';
import { showCluster, showFigures, showLiveFigures, showMeshes, showSummary } from './panels.js';
import { handleCameraKeys, handlePointer } from './input.js';
import { connectToolbar, showControls, toggleSolo } from './controls.js';

/**
 * @typedef {import('./data.js').Scene} Scene
 * @typedef {import('./state.js').State} State
 */

/**
 * Without WebGL the rest of the page still works.
 * @type {(canvas: HTMLCanvasElement, scene: Scene) => Renderer | null}
 */
function startRenderer(canvas, scene) {
  try {
    const gl = canvas.getContext('webgl2');
    if (!gl) throw new Error('this browser has no WebGL 2');
    canvas.addEventListener('webglcontextlost', () =>
      fill('status', 'The browser reset the 3D view. Reload the page.'));
    const renderer = new Renderer(gl, scene);
    fill('status', scene.report.has_geometry ? '' : 'No geometry: showing the clusters’ boxes.');
    return renderer;
  } catch (error) {
    fill('status', `The 3D view cannot start: ${error instanceof Error ? error.message : error}.`);
    return null;
  }
}

/** @type {(scene: Scene, state: State) => void} */
function showSubject({ report, meshes }, { solo, region }) {
  const figures = solo < 0 ? report : meshes[solo].report;
  showFigures(report, figures);
  showSizes(figures);
  showChances(solo < 0 ? meshes : [meshes[solo]], region);
}

/** @type {(inspector: import('./input.js').Inspector) => boolean} */
function connectMap({ scene, state, update }) {
  const { map, centre, radius } = scene;
  if (!map || map.shares.every((share) => share === null)) {
    fill('map', note(map ? 'No triangle ever faces away.' : 'Share needs geometry.'));
    return false;
  }
  showMap(map, (direction) =>
    update({ camera: aimed(state.camera, centre, direction, map.distance * radius) }));
  return true;
}

function start() {
  const scene = unpackScene(JSON.parse(byId('data').textContent || ''));
  const canvas = /** @type {HTMLCanvasElement} */ (byId('view'));
  const aspect = () => Math.max(canvas.clientWidth, 1) / Math.max(canvas.clientHeight, 1);
  const linked = () => stateFromLink(location.hash, scene, initialState(scene, aspect()));
  const state = linked();
  const renderer = startRenderer(canvas, scene);
  let frame = 0;
  let linkTimer = 0;

  function draw() {
    frame = 0;
    const camera = state.frozen || state.camera;
    const culled = cullScene(scene, clipFromWorld(camera), camera.eye);
    if (renderer) renderer.draw(state, culled.results);
    showControls(state);
    showLiveFigures(scene, state, culled);
    showCluster(scene, state.selected, culled.results);
    if (hasMap) moveMapMarker(camera.eye, scene.centre);
  }

  /** @type {import('./state.js').Update} */
  function update(change) {
    Object.assign(state, change);
    if ('solo' in change || 'region' in change) showSubject(scene, state);
    frame = frame || requestAnimationFrame(draw);
    // Browsers limit how often the address may change.
    clearTimeout(linkTimer);
    linkTimer = setTimeout(() => history.replaceState(null, '', linkTo(state)), 300);
  }

  /** @type {(x: number, y: number) => number} */
  const pick = (x, y) => (renderer ? renderer.pick(state, x, y) : -1);
  const inspector = { scene, state, update, pick };
  showSummary(scene.report);
  showSubject(scene, state);
  showMeshes(scene.report.meshes, (mesh) => toggleSolo(inspector, mesh));
  const hasMap = connectMap(inspector);
  connectToolbar(inspector);
  handlePointer(canvas, inspector);
  handleCameraKeys(canvas, inspector);
  window.onhashchange = () => update(linked());
  new ResizeObserver(() => {
    canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
    canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
    state.camera = { ...state.camera, aspect: aspect() };
    draw();
  }).observe(canvas);

  // For the browser's console, and for tests.
  Object.assign(window, { inspector: { ...inspector, draw, cullScene, volumeFaces } });
}

start();
