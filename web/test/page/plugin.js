// What plugin.test.js asks of a page. Each function returns what it saw.
import { Culler } from 'backcull/three';
import * as THREE from 'three';

import { withStereo } from './scenarios/changes.js';
import { compareFrames, eyes, frame, loadModel, newStage } from './stage.js';

const url = '/models/baked.glb';

export async function describeLoaded(file, withPlugin) {
  const { scene, userData } = await loadModel(file, withPlugin ? new Culler() : null);
  const objects = scene.getObjectsByProperty('isObject3D', true);
  return {
    userData,
    objects: objects.map((object) => [
      object.name,
      object.type,
      object.userData,
      Object.getOwnPropertyNames(object).length,
      object.geometry?.index.count,
    ]),
  };
}

/** With the camera frozen on the far side, which shows that wrong culling would be noticed. */
export async function frozen() {
  const [plain, culled] = [
    await newStage('WebGLRenderer', url),
    await newStage('WebGLRenderer', url, new Culler()),
  ];
  const before = await frame(culled, eyes[0]);
  culled.culler.camera = culled.camera.clone();
  const after = await frame(culled, eyes[2]);
  return {
    ...compareFrames([await frame(plain, eyes[2])], [after]),
    triangles: [before.triangles, after.triangles],
  };
}

/** Rays from behind, after a frame and from a callback in the midst of one. */
export async function raycast(kind, withPlugin) {
  const stage = await newStage(kind, url, withPlugin ? new Culler({ pvs: true }) : null);
  const hits = [];
  const cast = () => {
    for (let x = -1.5; x < 1.5; x += 0.1) {
      const ray = new THREE.Raycaster(new THREE.Vector3(x, 0.03, -5), new THREE.Vector3(0, 0, 1));
      hits.push(
        ...ray
          .intersectObject(stage.model)
          .map(({ object, faceIndex, distance }) => [object.name, faceIndex, distance]),
      );
    }
  };
  stage.part('shell').onBeforeRender = stage.part('core').onAfterRender = cast;
  await frame(stage, eyes[0]);
  cast();
  return hits;
}

const edits = {
  'moved vertices': (geometry) => geometry.rotateX(2),
  'reversed indices, not marked as changed': (geometry) => geometry.index.array.reverse(),
  'new indices': (geometry) => geometry.setIndex([...geometry.index.array].reverse()),
  'the same arrays marked as changed': (geometry) =>
    (geometry.index.needsUpdate = geometry.attributes.position.needsUpdate = true),
  'arrays freed after their upload': (geometry) => {
    for (const attribute of Object.values(geometry.attributes))
      attribute.onUpload(() => (attribute.array = null));
  },
};

export async function edited(name, afterFirstFrame) {
  const film = async (culler) => {
    const stage = await newStage('WebGLRenderer', url, culler);
    if (afterFirstFrame) await frame(stage, eyes[0]);
    for (const part of ['shell', 'core']) edits[name](stage.part(part).geometry);
    return [await frame(stage, eyes[1]), await frame(stage, eyes[2])];
  };
  return compareFrames(await film(null), await film(new Culler({ pvs: true })));
}

/** The uploads of a still and of a moving camera, and the GPU's buffers after dispose(). */
export async function buffers() {
  const stage = await newStage('WebGLRenderer', url, new Culler());
  const gl = stage.renderer.getContext();
  const calls = { createBuffer: 0, deleteBuffer: 0, bufferSubData: 0 };
  for (const name of Object.keys(calls)) {
    const original = gl[name].bind(gl);
    gl[name] = (...parameters) => (++calls[name], original(...parameters));
  }
  stage.renderer.shadowMap.enabled = stage.sun.castShadow = stage.part('shell').castShadow = true;
  const uploads = [];
  for (const eye of eyes.slice(0, 3)) {
    calls.bufferSubData = 0;
    await frame(stage, eye);
    uploads.push(calls.bufferSubData);
  }
  stage.model.traverse((object) => {
    object.geometry?.dispose();
    object.dispose?.();
  });
  return {
    still: uploads[1],
    moving: uploads[2],
    made: calls.createBuffer,
    deleted: calls.deleteBuffer,
    attributes: Object.keys(stage.part('shell').geometry.attributes),
  };
}

/** The runtime's culls in a stage's first frame, and whether the scene's own callback ran. */
export async function culls(kind, pvs, stereo) {
  const stage = await newStage(kind, url, new Culler({ pvs }));
  if (stereo) withStereo(stage);
  let called = false;
  stage.scene.onBeforeRender = () => (called = true);
  const { Mesh } = await import('/node_modules/backcull/mesh.js');
  const { Scene } = await import('backcull');
  const originals = [Mesh, Scene].map(({ prototype }) => [prototype, prototype.cull]);
  let count = 0;
  for (const [prototype, cull] of originals) {
    prototype.cull = function (...parameters) {
      ++count;
      return cull.apply(this, parameters);
    };
  }
  await frame(stage, eyes[0]);
  for (const [prototype, cull] of originals) prototype.cull = cull;
  return { count, called };
}

/** OutlineEffect saves each mesh's callback, and puts it back in every frame. */
export async function outlined() {
  const { OutlineEffect } = await import('three/addons/effects/OutlineEffect.js');
  let same = true;
  const film = async (culler) => {
    const stage = await newStage('WebGLRenderer', url, culler);
    const effect = new OutlineEffect(stage.renderer, {
      defaultThickness: 0.02,
      defaultColor: [1, 0, 1],
    });
    stage.render = () => effect.render(stage.scene, stage.camera);
    const callback = stage.part('shell').onBeforeRender;
    const frames = [await frame(stage, eyes[0]), await frame(stage, eyes[2])];
    same &&= callback === stage.part('shell').onBeforeRender;
    return frames;
  };
  return { ...compareFrames(await film(null), await film(new Culler({ pvs: true }))), same };
}

export async function bakedAgain() {
  const stage = await newStage('WebGLRenderer', '/models/plain.glb');
  const culler = new Culler();
  const { geometry } = stage.part('core');
  const index = geometry.index.array.slice();
  const triangles = [];
  const count = async () => triangles.push((await frame(stage, eyes[0])).triangles);
  await count();
  await culler.bake(geometry);
  culler.add(stage.model);
  await count();
  geometry.rotateY(1);
  await count();
  await culler.bake(stage.model);
  await count();
  return { triangles, unchanged: index.every((vertex, i) => vertex === geometry.index.array[i]) };
}

/** The renderer's counts of index buffers: after one clone, after many, and after dispose(). */
export async function clonesOnWebGpu() {
  const stage = await newStage('WebGPURenderer', url, new Culler());
  const counts = [];
  const drawClone = async () => {
    const clone = stage.model.clone();
    stage.scene.clear().add(clone);
    await frame(stage, eyes[0]);
    clone.removeFromParent().traverse((object) => object.dispose());
  };
  for (let i = 0; i < 24; ++i) {
    await drawClone();
    await new Promise((resolve) => setTimeout(resolve));
    globalThis.gc();
    counts.push(stage.renderer.info.memory.indexAttributes);
  }
  stage.model.traverse((object) => object.geometry?.dispose());
  return {
    first: counts[0],
    last: counts.at(-1),
    disposed: stage.renderer.info.memory.indexAttributes,
  };
}

/** Whether a mesh has its own geometry again, after a frame that threw and one that did not. */
export async function afterThrow(kind) {
  const stage = await newStage(kind, url, new Culler());
  const shell = stage.part('shell');
  const {
    geometry,
    geometry: { index },
  } = shell;
  await frame(stage, eyes[0]);
  const { renderer } = stage;
  const [owner, name] = renderer.isWebGLRenderer
    ? [renderer, 'renderBufferDirect']
    : [renderer.backend, 'draw'];
  const draw = owner[name];
  owner[name] = (...parameters) => {
    if (parameters.includes(shell) || parameters[0].object === shell)
      throw new Error('a draw failed');
    draw.apply(owner, parameters);
  };
  const threw = await frame(stage, eyes[2]).then(
    () => false,
    () => true,
  );
  owner[name] = draw;
  await frame(stage, eyes[2]);
  return [threw, shell.geometry === geometry, geometry.index === index];
}
