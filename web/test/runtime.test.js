// The runtime keeps all that the oracle sees, in each of its outputs.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { Matrix4, PerspectiveCamera } from 'three';

import { cull } from '../../tests/preprocess/export/support/run.js';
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
const asset = await Asset.open(fs.readFileSync(model('baked.bcull')));
const [shell, core] = asset.instances.map(({ mesh }) => mesh);

function outside() {
  const camera = new PerspectiveCamera(60, 1, 0.1, 100);
  camera.position.set(3, 2, 4);
  camera.lookAt(0, 0, 0);
  camera.updateMatrixWorld();
  return clipFromWorld(camera).elements;
}

const keptBy = (scene, view) => trianglesOf(scene.cull(view)).length;

function* instancesOf({ instances, instanceCount }) {
  for (let i = 0; i < instanceCount; ++i) yield [...instances.slice(4 * i, 4 * i + 4)];
}

test('an asset describes what was baked', () => {
  assert.equal(asset.instances.length, 13);
  assert.deepEqual(
    asset.instances.slice(0, 2).map(({ name }) => name),
    ['shell', 'core'],
  );
  assert.equal(shell.triangleCount, 2 * 48 * 48);
  assert.deepEqual(
    shell.box.high.map((value) => value.toFixed(3)),
    ['1.400', '1.400', '0.400'],
  );
  assert.deepEqual(
    asset.instances.filter(({ hides }) => !hides).map(({ name }) => name),
    ['glass'],
  );
  assert.deepEqual(
    asset.instances.filter(({ mesh }) => mesh.doubleSided).map(({ name }) => name),
    ['twoSided'],
  );
  assert.equal(asset.hasPvs, true);
  assert.equal(asset.properties.get('sides'), 'auto');
  const { positions, attributes } = shell.storedGeometry();
  assert.deepEqual(
    attributes.map(({ semantic, values }) => [semantic, values.length]),
    [
      ['normal', positions.length],
      ['uv', (2 * positions.length) / 3],
    ],
  );
});

for (const tests of [{}, { masks: true }, { exact: true }]) {
  test(`a mesh loses nothing with the tests ${JSON.stringify(tests)}`, () => {
    const random = randomNumbers(1);
    const geometry = core.storedGeometry();
    let [allKept, allVisible] = [0, 0];
    for (let i = 0; i < 120; ++i) {
      const [camera, transform] = [randomCamera(random), randomTransform(random)];
      const clipPlanes = i % 5 === 0 ? [[random() - 0.5, random() - 0.5, 0.3, 0.1]] : [];
      const options = { cullFace: i % 3 === 0 ? 'front' : 'back', clipPlanes };
      const view = new View({ tests, ...options }).update(clipFromWorld(camera).elements);
      const ranges = core.cull(view, transform.elements);
      const kept = trianglesOf(ranges);
      const visible = visibleTriangles(geometry, camera, transform, options);
      assertKept(kept, visible);
      assert.equal(ranges.mirrored, transform.determinant() < 0);
      const { array, count } = core.cullIndices(view, transform.elements);
      assert.ok(array instanceof Uint16Array);
      assert.deepEqual([...array.subarray(0, count)], cornersOf(kept, geometry.indices));
      allKept += kept.length;
      allVisible += visible.length;
    }
    assert.ok(
      allKept < (tests.exact ? 1.15 : tests.masks ? 1.5 : 1.7) * allVisible,
      `${allKept} for ${allVisible}`,
    );
  });
}

test('a scene loses nothing as its instances move, and its indices are those of its ranges', () => {
  const random = randomNumbers(2);
  const transforms = asset.instances.map(({ worldFromObject }) =>
    new Matrix4().fromArray(worldFromObject),
  );
  const scene = new Scene(asset);
  for (let i = 0; i < 30; ++i) {
    const moved = i % transforms.length;
    scene.move(moved, (transforms[moved] = randomTransform(random)).elements);
    const camera = randomCamera(random);
    const view = new View().update(clipFromWorld(camera).elements);
    const [ranges, indices] = [scene.cull(view), scene.cullIndices(view)];
    const kept = new Map(
      [...instancesOf(ranges)].map(([instance, first, count]) => [
        instance,
        trianglesOf(ranges, first, count),
      ]),
    );
    asset.instances.forEach(({ mesh }, instance) => {
      const cullFace = mesh.doubleSided ? 'none' : 'back';
      assertKept(
        kept.get(instance) ?? [],
        visibleTriangles(mesh.storedGeometry(), camera, transforms[instance], { cullFace }),
      );
    });
    assert.equal(indices.instanceCount, kept.size);
    for (const [instance, first, count, mirrored] of instancesOf(indices)) {
      const stored = asset.instances[instance].mesh.storedGeometry();
      assert.deepEqual(
        [...indices.array.subarray(first, first + count)],
        cornersOf(kept.get(instance), stored.indices),
      );
      assert.equal(mirrored, transforms[instance].determinant() < 0 ? 1 : 0);
    }
  }
});

test('a scene tells when its indices need no upload', () => {
  const [scene, other] = [
    new Scene(asset),
    new Scene([{ mesh: core, worldFromObject: new Matrix4().elements }]),
  ];
  const view = new View().update(outside());
  const first = scene.cullIndices(view);
  assert.equal(first.changed, true);
  const expected = first.array.slice(0, first.count);
  other.cullIndices(view);
  const { changed, array, count } = scene.cullIndices(view);
  assert.equal(changed, false);
  assert.deepEqual(array.slice(0, count), expected);
  view.cullFace = 'front';
  assert.equal(scene.cullIndices(view.update(outside())).changed, true);
});

test('it keeps as much as the native command, with baked visibility and without', () => {
  for (const pvs of [false, true]) {
    const native = cull(model('baked.bcull'), '3,2,4', '--tests', `backface${pvs ? ',pvs' : ''}`);
    const kept = keptBy(
      new Scene(asset),
      new View({ tests: { frustum: false, pvs } }).update(outside()),
    );
    const expected = native.ranges.reduce((sum, [, , count]) => sum + count, 0);
    assert.ok(Math.abs(kept / expected - 1) < 0.005, `${kept} for ${expected}`);
  }
});

test('baked visibility drops the hidden part, until the other moves', () => {
  const scene = new Scene(asset);
  const view = new View({ tests: { pvs: true } }).update(outside());
  const showsCore = () => [...instancesOf(scene.cull(view))].some(([instance]) => instance === 1);
  assert.deepEqual([scene.pvsState(view), showsCore()], ['on', false]);
  scene.move(0, new Matrix4().makeTranslation(1, 0, 0).elements);
  assert.deepEqual([scene.pvsState(view), showsCore()], ['moved', true]);
  assert.equal(scene.pvsState(new View().update(outside())), 'not_asked');
});

test('views can take turns, and one that is not valid keeps everything', () => {
  const [back, front] = ['back', 'front'].map((cullFace) =>
    new View({ cullFace }).update(outside()),
  );
  const [first, second, third] = [back, front, back].map((view) => trianglesOf(shell.cull(view)));
  assert.deepEqual(first, third);
  assert.notDeepEqual(first, second);
  for (const view of [new View(), new View().update(new Float32Array(16).fill(NaN))]) {
    assert.equal(trianglesOf(shell.cull(view)).length, shell.triangleCount);
  }
  assert.equal(shell.cull(new View({ joinGap: Infinity }).update(outside())).count, 1);
});

test('wrong arguments are named', async () => {
  const view = new View();
  const wrong = [
    [() => view.update([1, 2, 3]), /16 numbers/],
    [() => shell.cull(view, new Matrix4()), /16 numbers/],
    [() => shell.cull({}), /must be a View/],
    [() => (view.update(outside()), shell.cull()), /must be a View/],
    [() => view.update(), /16 numbers/],
    [() => new View({ clipPlanes: [{ constant: 0 }] }).update(outside()), /4 numbers/],
    [() => new Scene(), /array of placements/],
    [() => new Scene([{ mesh: shell }]), /16 numbers/],
    [() => new View({ cullface: 'front' }), /no option "cullface"/],
    [() => new View({ tests: { occlusion: true } }), /no option "occlusion"/],
    [() => new View({ cullFace: 'left' }).update(outside()), /"left" is neither/],
    [() => new Scene([]).add(), /no mesh/],
    [() => new Scene([]).add(asset, [1]), /16 numbers/],
    [() => new Scene([]).remove(0), /no such instance/],
    [() => new Scene(asset).setHidden(0.5, true), /no such instance/],
    [() => View.unionOf([view, {}]), /array of views/],
    [() => View.unionOf([view, view]).update(outside()), /views of a union/],
    [() => new Scene([{ worldFromObject: outside() }]), /no mesh/],
    [() => new Scene(asset).move(13, outside()), /no such instance/],
  ];
  for (const [call, message] of wrong) assert.throws(call, { code: 'invalid_argument', message });
  await assert.rejects(Asset.open('model.bcull'), /must be an ArrayBuffer/);
});
