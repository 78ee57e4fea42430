// Unions of views, and scenes that change.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { Matrix4 } from 'three';

import { garbagePerFrame, watched } from './support/memory.js';
import { model } from './support/models.js';
import {
  assertKept,
  clipFromWorld,
  cornersOf,
  randomCamera,
  randomNumbers,
  randomTransform,
  trianglesOf,
  visibleTriangles,
} from './support/oracle.js';
import { load } from './support/project.js';

const { Asset, Scene, View } = await load('backcull');
const early = new Scene([]);
const earlyCounts = [early.cull(new View()).count, early.cullIndices(new View()).count];
const bytes = fs.readFileSync(model('baked.bcull'));
const asset = await Asset.open(bytes);
const shell = asset.instances[0].mesh;
const geometry = shell.storedGeometry();
const fromAfar = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -1, -1, 0, 0, 4.8, 5];

/** By instance. */
function keptBy(scene, view) {
  const result = scene.cull(view);
  const kept = new Map();
  for (let at = 0; at < 4 * result.instanceCount; at += 4) {
    const [instance, first, count] = result.instances.slice(at);
    kept.set(instance, trianglesOf(result, first, count));
  }
  return kept;
}

test('a union keeps what any of its views sees, and follows their updates', () => {
  const random = randomNumbers(1);
  const views = [new View(), new View(), new View({ cullFace: 'front' })];
  const pair = View.unionOf(views.slice(0, 2));
  const unions = [pair, View.unionOf([pair, views[2]])];
  let [kept, needed] = [0, 0];
  for (let i = 0; i < 24; ++i) {
    const left = randomCamera(random);
    const right = left.clone().translateX(0.05);
    right.updateMatrixWorld();
    const cameras = [left, right, randomCamera(random)].slice(0, i < 16 ? 2 : 3);
    const union = unions[cameras.length - 2];
    const place = randomTransform(random);
    cameras.forEach((camera, v) => views[v].update(clipFromWorld(camera).elements));
    const all = trianglesOf(shell.cull(union, place.elements));
    const { array, count } = shell.cullIndices(union, place.elements);
    assert.deepEqual([...array.slice(0, count)], cornersOf(all, geometry.indices));
    const scene = new Scene([{ mesh: shell, worldFromObject: place.elements }]);
    const inScene = keptBy(scene, union).get(0) ?? [];
    for (const [v, camera] of cameras.entries()) {
      const visible = visibleTriangles(geometry, camera, place, views[v]);
      assertKept(all, visible);
      assertKept(inScene, visible);
    }
    kept += all.length;
    const each = cameras.flatMap((_, v) => trianglesOf(shell.cull(views[v], place.elements)));
    needed += new Set(each).size;
    shell.cull(union);
  }
  assert.ok(kept < 1.03 * needed, `${kept} for ${needed}`);
  assert.equal(shell.cull(View.unionOf([])).count, 0);
});

test('a union has baked visibility if each of its views has', () => {
  const scene = new Scene(asset);
  const [a, b] = [true, false].map((pvs) => new View({ tests: { pvs } }).update(fromAfar));
  assert.deepEqual(
    [[a, a], [a, b], []].map((views) => scene.pvsState(View.unionOf(views))),
    ['on', 'not_asked', 'not_asked'],
  );
  assert.deepEqual(keptBy(scene, View.unionOf([a, a])), keptBy(scene, a));
  assert.deepEqual(keptBy(scene, View.unionOf([a, b])), keptBy(scene, b));
});

test('a scene that starts empty, even before the runtime does, follows every change', () => {
  assert.deepEqual(earlyCounts, [0, 0]);
  const random = randomNumbers(2);
  const below = (count) => Math.floor(random() * count);
  const somewhere = () => ({
    mesh: asset.meshes[2 + below(asset.meshes.length - 2)],
    worldFromObject: randomTransform(random).elements,
  });
  const records = new Map();
  const view = new View();
  for (let step = 0; step < 400; ++step) {
    const instance = [...records.keys()][below(records.size)];
    const kind = instance === undefined ? 0 : below(5);
    if (kind < 2) {
      const placements = Array.from({ length: 1 + kind }, somewhere);
      const added = kind === 0 ? [early.add(placements[0])] : early.add(placements);
      added.forEach((index, i) => {
        assert.ok(!records.has(index));
        records.set(index, placements[i]);
      });
    } else if (kind < 4) {
      early.remove(instance);
      records.delete(instance);
      assert.ok(!early.contains(instance));
    } else {
      early.setHidden(instance, (records.get(instance).hidden = !early.isHidden(instance)));
    }
    if (step % 20 !== 19) continue;
    view.update(clipFromWorld(randomCamera(random)).elements);
    const expected = [...records]
      .filter(([, { hidden }]) => !hidden)
      .map(([index, { mesh, worldFromObject }]) => [
        index,
        trianglesOf(mesh.cull(view, worldFromObject)),
      ])
      .filter(([, triangles]) => triangles.length > 0);
    assert.deepEqual(keptBy(early, view), new Map(expected));
    const total = expected.reduce((sum, [, triangles]) => sum + triangles.length, 0);
    assert.equal(early.cullIndices(view).count, 3 * total);
  }
  const count = early.instanceCount;
  assert.throws(() => early.add([somewhere(), { mesh: shell }]), /16 numbers/);
  assert.equal(early.add([]).length, 0);
  assert.equal(early.add([somewhere()]).length, 1);
  assert.ok(early.instanceCount <= count + 1);
});

test('an asset that is added has baked visibility just while its occluders are there', () => {
  const scene = new Scene([]);
  const view = new View({ tests: { pvs: true } }).update(fromAfar);
  const indices = scene.add(asset, new Matrix4().makeRotationY(0.3).setPosition(0, 0, -2).elements);
  const [wall, core, glass] = ['shell', 'core', 'glass'].map(
    (part) => indices[asset.instances.findIndex(({ name }) => name === part)],
  );
  const state = () => [scene.pvsState(view, core), keptBy(scene, view).has(core)];
  scene.setHidden(glass, true);
  assert.deepEqual(state(), ['on', false]);
  scene.setHidden(wall, true);
  assert.deepEqual(state(), ['moved', true]);
  scene.setHidden(wall, false);
  assert.deepEqual(state(), ['on', false]);
  scene.remove(wall);
  assert.deepEqual(state(), ['moved', true]);
});

test('assets that stream through a scene are freed, and each is uploaded', async () => {
  const scene = new Scene([]);
  const view = new View().update(fromAfar);
  const cycle = async () => {
    const passing = await Asset.open(bytes);
    const indices = scene.add(passing).reverse();
    passing.dispose();
    assert.deepEqual(
      [1, 2].map(() => scene.cullIndices(view).changed),
      [true, false],
    );
    for (const index of indices) scene.remove(index);
  };
  for (let i = 0; i < 50; ++i) await cycle();
  const size = watched.memory.buffer.byteLength;
  for (let i = 0; i < 300; ++i) await cycle();
  assert.equal(watched.memory.buffer.byteLength, size);
});

test('a stereo frame makes no garbage', () => {
  const scene = new Scene(asset);
  const eyes = [new View(), new View()];
  const both = View.unionOf(eyes);
  const other = fromAfar.with(12, 0.1);
  const frame = (i) => {
    eyes[0].update(fromAfar);
    eyes[1].update(other);
    scene.setHidden(2, i % 2 === 0);
    scene.cull(both);
  };
  assert.ok(garbagePerFrame(frame) < 4, `${garbagePerFrame(frame)} bytes`);
});
