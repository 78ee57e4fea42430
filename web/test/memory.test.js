// The runtime makes no garbage, survives the growth of its memory, and frees what it opened.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';

import { collect, garbagePerFrame, watched } from './support/memory.js';
import { model } from './support/models.js';
import { clipFromWorld, randomCamera, randomNumbers, trianglesOf } from './support/oracle.js';
import { load } from './support/project.js';

const { Asset, Scene, View } = await load('backcull');
const bytes = fs.readFileSync(model('baked.bcull'));
const random = randomNumbers(3);
const matrices = Array.from({ length: 50 }, () => clipFromWorld(randomCamera(random)).elements);

test('opening and disposing, or failing to open, does not grow the memory', async () => {
  const cycle = async () => {
    const asset = await Asset.open(bytes);
    const scene = new Scene(asset);
    asset.meshes[0].setGeometry(asset.meshes[0].storedGeometry());
    scene.cullIndices(new View());
    assert.throws(
      () => new Scene([...asset.instances, { mesh: asset.meshes[0], worldFromObject: [] }]),
    );
    asset.dispose();
    scene.dispose();
    await assert.rejects(Asset.open(bytes.subarray(0, -1)));
  };
  // The first cycles leave gaps that later ones fill.
  for (let i = 0; i < 100; ++i) await cycle();
  const size = watched.memory.buffer.byteLength;
  for (let i = 0; i < 1000; ++i) await cycle();
  assert.deepEqual([watched.open, watched.memory.buffer.byteLength], [0, size]);
});

test('what is forgotten is freed too', async () => {
  await Asset.open(bytes).then((asset) => void new Scene(asset));
  assert.equal(watched.open, 2);
  await collect();
  assert.equal(watched.open, 0);
});

test('a scene outlives its asset, and what is disposed of says so', async () => {
  const asset = await Asset.open(bytes);
  const scene = new Scene(asset);
  const view = new View().update(matrices[0]);
  const expected = trianglesOf(scene.cull(view));
  asset.dispose();
  asset.dispose();
  await assert.rejects(Asset.open(new Uint8Array(bytes.length).fill(255)));
  assert.deepEqual(trianglesOf(scene.cull(view)), expected);
  assert.throws(() => asset.meshes[0].cull(view), /the Asset has been disposed of/);
  assert.throws(() => new Scene(asset), /the Asset has been disposed of/);
  scene.dispose();
  assert.throws(() => scene.cull(view), /the Scene has been disposed of/);
});

test('results and objects hold while the memory grows', async () => {
  const asset = await Asset.open(bytes);
  const scene = new Scene(asset);
  const view = new View().update(matrices[1]);
  const copy = ({ array, count }) => array.slice(0, count);
  const result = scene.cullIndices(view);
  const [expected, ranges] = [copy(result), trianglesOf(scene.cull(view))];
  assert.ok(expected.length > 0);

  const size = watched.memory.buffer.byteLength;
  await assert.rejects(Asset.open(new Uint8Array(4 * size)), { code: 'not_bcull' });
  assert.ok(watched.memory.buffer.byteLength > 4 * size);
  assert.deepEqual(copy(result), expected);
  assert.deepEqual(trianglesOf(scene.cull(view)), ranges);
  assert.deepEqual(copy(new Scene(asset).cullIndices(view)), expected);
  await assert.rejects(Asset.open(new ArrayBuffer(2 ** 31 - 2 ** 16)), { code: 'out_of_memory' });
  assert.deepEqual(trianglesOf(scene.cull(view)), ranges);
});

test('a frame makes no garbage', async () => {
  const asset = await Asset.open(bytes);
  const scene = new Scene(asset);
  const view = new View({ tests: { pvs: true }, clipPlanes: [[1, 0, 0, 9.5]] });
  const { mesh, worldFromObject } = asset.instances[2];
  const frame = (i) => {
    view.update(matrices[i % matrices.length]);
    mesh.cull(view, worldFromObject);
    mesh.cullIndices(view);
    scene.move(2, worldFromObject);
    scene.cull(view);
    scene.cullIndices(view);
  };
  // The smallest object takes 12 bytes, and the measuring itself takes about one for each frame.
  assert.ok(garbagePerFrame(frame) < 4, `${garbagePerFrame(frame)} bytes`);
  assert.ok(garbagePerFrame((i) => (frame(i), (globalThis.leaked = { i }))) > 12);
});
