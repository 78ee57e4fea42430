// Baking at run time, in Node.js.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Matrix4 } from 'three';

import { ring } from './support/models.js';
import {
  assertKept,
  clipFromWorld,
  cornersOf,
  randomCamera,
  randomNumbers,
  trianglesOf,
  visibleTriangles,
} from './support/oracle.js';
import { load } from './support/project.js';

const { Asset, View } = await load('backcull');
const { bakeMesh } = await load('backcull/baker');

function geometryOf(around) {
  const { POSITION, indices } = ring(around);
  return { positions: new Float32Array(POSITION), indices };
}

const meshOf = async ({ bytes }) => (await Asset.open(bytes)).meshes[0];
const input = geometryOf(40);

test('a bake reorders the triangles, and culls them without loss', async () => {
  const baked = await bakeMesh(input, { drawCost: 0 });
  assert.deepEqual([...baked.triangleOrder.toSorted()], [...baked.triangleOrder.keys()]);
  assert.deepEqual([...baked.indices], cornersOf([...baked.triangleOrder], input.indices));
  const mesh = await meshOf(baked);
  const geometry = { ...input, indices: baked.indices };
  assert.equal(mesh.storedGeometry(), null);
  assert.throws(() => mesh.cullIndices(new View()), /setGeometry/);
  mesh.setGeometry(geometry);

  const random = randomNumbers(4);
  let allKept = 0;
  for (let i = 0; i < 40; ++i) {
    const camera = randomCamera(random);
    const view = new View().update(clipFromWorld(camera).elements);
    const kept = trianglesOf(mesh.cull(view));
    assertKept(kept, visibleTriangles(geometry, camera, new Matrix4()));
    const { array, count } = mesh.cullIndices(view);
    assert.deepEqual([...array.subarray(0, count)], cornersOf(kept, baked.indices));
    allKept += kept.length;
  }
  assert.ok(allKept < 0.55 * 40 * mesh.triangleCount);
});

test('other triangles than the baked ones are refused', async () => {
  const baked = await bakeMesh(input);
  const mesh = await meshOf(baked);
  const moved = { positions: input.positions.map((value) => 2 * value), indices: baked.indices };
  for (const geometry of [input, moved, { ...input, indices: baked.indices.slice(3) }]) {
    assert.throws(() => mesh.checkGeometry(geometry), { code: 'mismatch' });
    assert.throws(() => mesh.setGeometry(geometry), { code: 'mismatch' });
  }
  mesh.checkGeometry({ ...input, indices: baked.indices });
});

test('a worker gives the same bytes, and the same errors', async () => {
  assert.deepEqual(await bakeMesh(input, { worker: true }), await bakeMesh(input));
  await assert.rejects(bakeMesh({ ...input, indices: [0, 1, 99999] }, { worker: true }), {
    name: 'BackcullError',
    code: 'invalid_argument',
    message: /index/,
  });
});

test('bakes in workers can follow each other, or run at once', async () => {
  const inputs = [8, 9, 10, 11].map(geometryOf);
  const expected = await Promise.all(inputs.map((each) => bakeMesh(each)));
  assert.deepEqual(
    await Promise.all(inputs.map((each) => bakeMesh(each, { worker: true }))),
    expected,
  );
  for (let i = 0; i < 400; ++i) {
    assert.deepEqual(await bakeMesh(inputs[i % 4], { worker: true }), expected[i % 4]);
  }
});

test('a large mesh can be stopped in its worker, and gets 32-bit indices', async () => {
  const large = geometryOf(300);
  await assert.rejects(bakeMesh(large, { worker: true, signal: AbortSignal.timeout(30) }), {
    name: 'TimeoutError',
  });
  const baked = await bakeMesh(large);
  const mesh = await meshOf(baked);
  mesh.setGeometry({ ...large, indices: baked.indices });
  const { array, count } = mesh.cullIndices(new View());
  assert.deepEqual(array.subarray(0, count), baked.indices);
});

test('each option reaches the baker', async () => {
  const options = {
    doubleSided: true,
    winding: 'cw',
    views: 'inside',
    testCost: 2,
    drawCost: 3,
    maskGrid: 4,
    keepOrder: true,
  };
  const baked = await bakeMesh(input, options);
  const { meshes, properties } = await Asset.open(baked.bytes);
  assert.deepEqual([meshes[0].doubleSided, meshes[0].winding], [true, 'cw']);
  assert.deepEqual(
    ['views', 'test-cost', 'draw-cost', 'mask-grid'].map((key) => properties.get(key)),
    ['inside', '2', '3', '4'],
  );
  assert.deepEqual([...baked.indices], input.indices);
});

test('bad input is named', async () => {
  const positions = [0, 0, 0, 1, 0, 0, 0, 1, 0];
  assert.equal((await meshOf(await bakeMesh({ positions }))).triangleCount, 1);
  const cases = [
    [{ positions: [] }, {}, /no triangles|no positions/],
    [{}, {}, /three numbers for each vertex/],
    [{ positions: positions.with(4, NaN) }, {}, /finite/],
    [{ positions, indices: [0, 1] }, {}, /three corners/],
    [{ positions, indices: [0, 1, -1] }, {}, /whole number/],
    [{ positions }, { drawCost: -1 }, /0 or more/],
    [{ positions }, { maskGrid: 99 }, /mask/],
    [{ positions }, { pvs: true }, /no option "pvs"/],
  ];
  for (const [geometry, options, message] of cases) {
    await assert.rejects(bakeMesh(geometry, options), { code: 'invalid_argument', message });
  }
});
