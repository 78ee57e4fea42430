// The indices that the plugin hands to a renderer, judged one triangle at a time.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';

import { bake } from '../../tests/preprocess/export/support/run.js';
import { collect, garbagePerFrame, watched } from './support/memory.js';
import { model, modelPath } from './support/models.js';
import { assertKept, randomCamera, randomNumbers, visibleTriangles } from './support/oracle.js';
import { load } from './support/project.js';

const THREE = await load('three');
const { GLTFLoader } = await load('three/addons/loaders/GLTFLoader.js');
const { Culler } = await load('backcull/three');

const renderer = { isWebGLRenderer: true, info: { render: { frame: 0 } }, clippingPlanes: [] };

async function loadScene(file, culler) {
  const { scene } = await new GLTFLoader()
    .register(culler.plugin)
    .parseAsync(new Uint8Array(fs.readFileSync(file)).buffer, '');
  return new THREE.Scene().add(scene);
}

/** Calls a mesh's callbacks as WebGLRenderer does, and `draw` between them. */
function render(scene, mesh, camera, draw) {
  mesh.onBeforeRender(renderer, scene, camera, mesh.geometry, mesh.material, null);
  draw?.(mesh.geometry);
  mesh.onAfterRender(renderer, scene, camera, mesh.geometry, mesh.material, null);
}

async function assertNothingLost(file, views) {
  const scene = await loadScene(file, new Culler({ masks: true }));
  const { center, radius } = new THREE.Box3()
    .setFromObject(scene)
    .getBoundingSphere(new THREE.Sphere());
  const random = randomNumbers(7);
  for (let i = 0; i < views; ++i) {
    const camera = randomCamera(random, radius, center);
    for (const mesh of scene.getObjectsByProperty('isMesh', true)) {
      const {
        index,
        attributes: { position },
      } = mesh.geometry;
      const positions = Array.from({ length: 3 * position.count }, (_, k) =>
        position.getComponent(Math.floor(k / 3), k % 3),
      );
      const key = (array, t) => array.subarray(3 * t, 3 * t + 3).join();
      const drawn = [];
      render(scene, mesh, camera, ({ index: { array }, drawRange: { start, count } }) => {
        for (let t = start / 3; t < Math.min(start + count, array.length) / 3; ++t)
          drawn.push(key(array, t));
      });
      for (let copy = 0; copy < (mesh.count ?? 1); ++copy) {
        const placed = new THREE.Matrix4();
        mesh.getMatrixAt?.(copy, placed);
        const cullFace = mesh.material.side === THREE.DoubleSide ? 'none' : 'back';
        const visible = visibleTriangles(
          { positions, indices: index.array },
          camera,
          placed.premultiply(mesh.matrixWorld),
          { cullFace },
        );
        assertKept(
          drawn,
          visible.map((t) => key(index.array, t)),
        );
      }
    }
  }
}

test('a model frees its cull data when it is forgotten, or when the culler is disposed of', async () => {
  const culler = new Culler();
  await loadScene(model('baked.glb'), culler).then(() => undefined);
  assert.equal(watched.open, 2);
  await collect();
  assert.equal(watched.open, 0);
  const scene = await loadScene(model('baked.glb'), culler);
  const copy = scene.clone();
  const box = new THREE.Mesh(new THREE.BoxGeometry());
  await culler.bake(box);
  await collect();
  assert.equal(watched.open, 3 + box.geometry.groups.length);
  culler.dispose();
  assert.equal(watched.open, 0);
  const states = [scene, copy, copy.clone(), box].map((root) => culler.pvsState(root));
  assert.deepEqual(states, ['not_asked', 'not_asked', 'not_asked', 'not_baked']);
});

test('no visible triangle is missing from a draw', () => assertNothingLost(model('baked.glb'), 30));

for (const name of ['2CylinderEngine.glb', 'ReciprocatingSaw.glb']) {
  const source = path.join(process.env.BACKCULL_DATA, 'meshes', name);
  test(
    `nor from one of ${name}`,
    { skip: !fs.existsSync(source) && 'there is no $BACKCULL_DATA' },
    () => {
      bake(source, modelPath('real.glb'), '--draw-cost', '0');
      return assertNothingLost(modelPath('real.glb'), 6);
    },
  );
}

for (const pvs of [false, true]) {
  test(`a frame makes no garbage with pvs ${pvs}`, async () => {
    const scene = await loadScene(model('baked.glb'), new Culler({ pvs }));
    const meshes = scene.getObjectsByProperty('isMesh', true);
    const camera = new THREE.PerspectiveCamera();
    const random = randomNumbers(8);
    const views = Array.from({ length: 20 }, () => randomCamera(random, 4).matrixWorldInverse);
    const garbage = garbagePerFrame((i) => {
      ++renderer.info.render.frame;
      camera.matrixWorldInverse.copy(views[i % views.length]);
      for (let m = 0; m < meshes.length; ++m) render(scene, meshes[m], camera);
    }, 1000);
    assert.ok(garbage < 8, `${garbage} bytes`);
  });
}

test('a mesh that cannot be baked is named, and the others are baked', async () => {
  const mesh = Object.assign(new THREE.Mesh(new THREE.BoxGeometry()), { name: 'lid' });
  mesh.geometry.attributes.position.setX(3, NaN);
  const good = new THREE.Mesh(new THREE.SphereGeometry());
  await assert.rejects(new Culler().bake(mesh.add(good)), /"lid" cannot be baked: .*finite/);
  let drawn = Infinity;
  render(mesh, good, new THREE.PerspectiveCamera(), ({ drawRange }) => (drawn = drawRange.count));
  assert.ok(drawn < good.geometry.index.count);
  await assert.rejects(new Culler().bake(new THREE.BufferGeometry()), /a geometry cannot be baked/);
});
