// Drawing a scene with and without the plugin, and comparing the pixels.
import { Culler } from 'backcull/three';
import * as CLASSIC from 'three';
import { MeshoptDecoder } from 'three/addons/libs/meshopt_decoder.module.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';

import { scenarios } from './scenarios.js';

export const size = 256;

export async function newRenderer(kind, options = {}) {
  if (kind === 'WebGLRenderer')
    return { THREE: CLASSIC, renderer: new CLASSIC.WebGLRenderer(options) };
  const THREE = await import('three/webgpu');
  const forceWebGL = kind === 'WebGPURenderer on WebGL';
  const renderer = new THREE.WebGPURenderer({ forceWebGL, ...options });
  await renderer.init();
  if (Boolean(renderer.backend.isWebGLBackend) !== forceWebGL)
    throw new Error('there is no WebGPU');
  return { THREE, renderer };
}

/** Stands in for the loader of compressed textures. */
const whiteTextures = {
  load: (url, onLoad) => onLoad(new CLASSIC.DataTexture(new Uint8Array(4).fill(255))),
};

export function loadModel(url, culler) {
  const loader = new GLTFLoader().setMeshoptDecoder(MeshoptDecoder).setKTX2Loader(whiteTextures);
  if (culler) loader.register(culler.plugin);
  return loader.loadAsync(url);
}

const shared = new Map();

export async function newStage(kind, url, culler, options) {
  const key = JSON.stringify([kind, options]);
  if (!shared.has(key)) shared.set(key, await newRenderer(kind, options));
  const { THREE, renderer } = shared.get(key);
  Object.assign(renderer, { autoClear: true, localClippingEnabled: false, clippingPlanes: [] });
  Object.assign(renderer.shadowMap, { enabled: false, type: THREE.PCFShadowMap });
  renderer.setSize(size, size);
  renderer.info.autoReset = false;

  const { scene: model, animations: clips } = await loadModel(url, culler);
  const sun = new THREE.DirectionalLight(0xffffff, 2);
  sun.position.set(2, 3, 6);
  const scene = new THREE.Scene().add(model, sun, new THREE.AmbientLight(0xffffff, 0.6));
  const camera = new THREE.PerspectiveCamera(50, 1, 0.1, 100);
  const target = new (renderer.isWebGLRenderer ? THREE.WebGLRenderTarget : THREE.RenderTarget)(
    size,
    size,
  );
  const part = (name) => model.getObjectByName(name);
  const render = () => renderer.render(stage.scene, stage.camera);
  const stage = {
    THREE,
    renderer,
    scene,
    model,
    clips,
    sun,
    camera,
    culler,
    target,
    part,
    render,
    centre: new THREE.Vector3(),
    reach: 1,
  };
  return stage;
}

export async function frame(stage, eye) {
  const { renderer, camera, centre, reach, target } = stage;
  camera.position
    .set(...eye)
    .multiplyScalar(reach)
    .add(centre);
  camera.lookAt(centre);
  // WebGPURenderer draws shadows once in each of the browser's frames.
  if (!renderer.isWebGLRenderer) await new Promise(requestAnimationFrame);
  renderer.info.reset();
  renderer.setRenderTarget(target);
  stage.render();
  const { triangles } = renderer.info.render;
  let pixels = new Uint8Array(4 * size * size);
  if (renderer.isWebGLRenderer) renderer.readRenderTargetPixels(target, 0, 0, size, size, pixels);
  else pixels = await renderer.readRenderTargetPixelsAsync(target, 0, 0, size, size);
  return {
    triangles,
    state: stage.culler?.pvsState(stage.model),
    pixels: new Uint32Array(pixels.buffer, pixels.byteOffset, size * size),
  };
}

export function compareFrames(plain, culled) {
  const sum = (frames, count) => frames.reduce((total, each, i) => total + count(each, i), 0);
  const triangles = (frames) => sum(frames, (each) => each.triangles);
  return {
    covered: sum(plain, ({ pixels }) => pixels.filter((pixel) => pixel & 0xffffff).length),
    changed: sum(
      plain,
      ({ pixels }, i) => pixels.filter((pixel, at) => pixel !== culled[i].pixels[at]).length,
    ),
    kept: triangles(culled) / triangles(plain),
    states: culled.map(({ state }) => state),
  };
}

// The first is there twice, so that a change meets buffers that are already filled.
export const eyes = [
  [3, 2, 4],
  [3, 2, 4],
  [-4, 1, -3],
  [0.5, -5, 1],
];

/** The scenario is applied after the first frame, unless it must come `first`. */
export async function run(kind, name) {
  const { apply, first, options } = scenarios[name];
  const film = async (culler) => {
    const stage = await newStage(kind, '/models/baked.glb', culler, options);
    if (!first) await frame(stage, eyes[0]);
    await apply(stage);
    const frames = [];
    for (const eye of eyes.slice(1)) {
      frames.push(await frame(stage, eye));
    }
    stage.target.dispose();
    stage.scene.traverse((object) => object.geometry?.dispose());
    return frames;
  };
  const plain = await film(null);
  return {
    exact: compareFrames(plain, await film(new Culler())),
    pvs: compareFrames(plain, await film(new Culler({ pvs: true }))),
  };
}

/** For any file, with the eyes at 1.5 to 1.8 times its radius. */
export async function runFile(kind, url, settings) {
  const film = async (culler) => {
    const stage = await newStage(kind, url, culler);
    const sphere = new CLASSIC.Box3()
      .setFromObject(stage.model)
      .getBoundingSphere(new CLASSIC.Sphere());
    Object.assign(stage, { centre: sphere.center, reach: sphere.radius / 3 });
    Object.assign(stage.camera, {
      near: sphere.radius / 10,
      far: 10 * sphere.radius,
    }).updateProjectionMatrix();
    stage.scene.add(new CLASSIC.HemisphereLight());
    const frames = [];
    for (const eye of eyes) frames.push(await frame(stage, eye));
    return frames;
  };
  return compareFrames(await film(null), await film(new Culler(settings)));
}
