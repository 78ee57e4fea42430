// Baking a skinned and morphed mesh, and culling it by its pose, in Node.js.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Matrix4, Vector3 } from 'three';

import { collect, garbagePerFrame, watched } from './support/memory.js';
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
import { jointCount, rig } from './support/rig.js';

const { Asset, Pose, Scene, View } = await load('backcull');
const { bakeMesh } = await load('backcull/baker');

const { shape, targets } = rig(32);
const positions = new Float32Array(shape.POSITION);
const deformation = {
  influences: 4,
  jointIndices: shape.JOINTS_0,
  weights: shape.WEIGHTS_0,
  jointCount,
  morphTargets: [...targets, []],
};
const input = { positions, indices: shape.indices, deformation };
const baked = await bakeMesh(input, { drawCost: 0 });
const geometry = { ...input, indices: baked.indices };

const random = randomNumbers(7);
const viewOf = (camera) => new View().update(clipFromWorld(camera).elements);
const someView = new View().update([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -1, -1, 0, 0, 4.8, 5]);
const flat = (joints) => joints.flatMap(({ elements }) => elements);
const allAt = (x) =>
  flat(Array.from({ length: jointCount }, () => new Matrix4().setPosition(x, 0, 0)));
const rest = [allAt(0), [0, 0, 0]];

async function withMesh(use) {
  const asset = await Asset.open(baked.bytes);
  await use(asset.meshes[0], asset);
  asset.dispose();
}

function randomPose() {
  const whole = randomTransform(random);
  const joints = Array.from({ length: jointCount }, () =>
    new Matrix4()
      .makeRotationX(0.4 * random())
      .setPosition(0, 0, 0.2 * random())
      .premultiply(whole),
  );
  return { joints, weights: [0, 1, 2].map(() => Math.fround(2 * random() - 1)) };
}

function posedPositions({ joints, weights }) {
  return Array.from({ length: positions.length / 3 }, (_, vertex) => {
    const point = new Vector3().fromArray(positions, 3 * vertex);
    targets.forEach((offsets, t) =>
      point.addScaledVector(new Vector3().fromArray(offsets, 3 * vertex), weights[t]),
    );
    const sum = new Vector3();
    for (let i = 4 * vertex; i < 4 * vertex + 4; ++i)
      sum.addScaledVector(
        point.clone().applyMatrix4(joints[shape.JOINTS_0[i]]),
        shape.WEIGHTS_0[i],
      );
    return sum.toArray();
  }).flat();
}

test('what is forgotten of a pose is freed', async () => {
  await Asset.open(baked.bytes).then(({ meshes }) => void new Pose(meshes[0]));
  assert.equal(watched.open, 2);
  await collect();
  assert.equal(watched.open, 0);
});

test('a pose is culled without loss, alone and in a scene, to ranges and to indices', () =>
  withMesh((mesh) => {
    assert.deepEqual(
      [mesh.deforming, mesh.hasPoseData, mesh.jointCount, [...mesh.morphWeights]],
      [true, true, jointCount, [0, 0, 0]],
    );
    mesh.setGeometry(geometry);
    const pose = new Pose(mesh);
    const worldFromObject = new Matrix4().makeScale(-1, 1, 1).setPosition(0.2, 0, 0);
    const scene = new Scene([{ mesh: pose.mesh, worldFromObject: worldFromObject.elements }]);
    for (const unposed of [mesh, pose.mesh])
      assert.equal(trianglesOf(unposed.cull(someView)).length, mesh.triangleCount);

    let allKept = 0;
    for (let i = 0; i < 40; ++i) {
      const values = randomPose();
      assert.equal(pose.set(flat(values.joints), values.weights), true);
      const posed = { positions: posedPositions(values), indices: baked.indices };
      const { low, high } = pose.mesh.box;
      assert.ok(posed.positions.every((value, k) => value >= low[k % 3] && value <= high[k % 3]));
      assert.ok(high[0] - low[0] < 20);

      const camera = randomCamera(random);
      const view = viewOf(camera);
      const kept = trianglesOf(pose.mesh.cull(view, worldFromObject.elements));
      assertKept(kept, visibleTriangles(posed, camera, worldFromObject));
      assert.deepEqual(trianglesOf(scene.cull(view)), kept);
      for (const { array, count } of [
        pose.mesh.cullIndices(view, worldFromObject.elements),
        scene.cullIndices(view),
      ])
        assert.deepEqual([...array.subarray(0, count)], cornersOf(kept, baked.indices));
      allKept += kept.length;
    }
    assert.ok(allKept < 0.7 * 40 * mesh.triangleCount, `${allKept / 40 / mesh.triangleCount}`);
  }));

test('a pose with a wrong count names it, and then everything is kept', () =>
  withMesh((mesh) => {
    const pose = new Pose(mesh);
    const keepsAll = () => trianglesOf(pose.mesh.cull(someView)).length === mesh.triangleCount;
    for (const fail of [
      () =>
        assert.throws(
          () => pose.set(rest[0].slice(16), rest[1]),
          /4 joints must have 64 numbers, and has 48/,
        ),
      () => assert.throws(() => pose.set(rest[0]), /morph weights must have 3 numbers, and has 0/),
      () => assert.throws(() => pose.set(null), { code: 'invalid_argument' }),
      () => assert.equal(pose.set(allAt(NaN), rest[1]), false),
    ]) {
      pose.set(...rest);
      assert.ok(!keepsAll());
      fail();
      assert.ok(keepsAll());
    }
    assert.throws(() => new Pose(pose.mesh), /a mesh of an Asset/);
    assert.throws(() => pose.mesh.setGeometry(geometry), /before making a Pose/);
  }));

test('a rigid mesh has no pose', async () => {
  const { bytes } = await bakeMesh({ positions, indices: shape.indices });
  const [mesh] = (await Asset.open(bytes)).meshes;
  assert.deepEqual([mesh.hasPoseData, mesh.jointCount, mesh.morphWeights.length], [false, 0, 0]);
  assert.throws(() => new Pose(mesh), { code: 'invalid_argument' });
});

test('a deformation with a wrong count is refused by name', async () => {
  for (const [change, message] of [
    [
      { weights: shape.WEIGHTS_0.slice(1) },
      /weights has 4095 numbers, and must have 4 for each of 1024/,
    ],
    [{ influences: 2 }, /jointIndices has 4096 numbers, and must have 2 for each/],
    [{ influences: undefined }, /number of influences/],
    [{ jointCount: 3 }, /there is no joint 3: jointCount is 3/],
    [{ morphTargets: [[], [1, 2, 3]] }, /morph target 1 has 3 numbers/],
    [{ targets }, /"targets"/],
  ]) {
    await assert.rejects(bakeMesh({ ...input, deformation: { ...deformation, ...change } }), {
      code: 'invalid_argument',
      message,
    });
  }
});

test('other weights or targets than the baked ones are refused', () =>
  withMesh((mesh) => {
    mesh.checkGeometry(geometry);
    for (const change of [
      { jointIndices: shape.JOINTS_0.map((joint) => (joint + 1) % jointCount) },
      { morphTargets: [targets[1], targets[0], []] },
      { morphTargets: targets },
    ]) {
      const changed = { ...geometry, deformation: { ...deformation, ...change } };
      assert.throws(() => mesh.checkGeometry(changed), { code: 'mismatch' });
      assert.throws(() => mesh.setGeometry(changed), { code: 'mismatch' });
    }
  }));

test('a scene outlives its poses, which outlive their asset, geometry and memory', () =>
  withMesh(async (mesh, asset) => {
    mesh.setGeometry(geometry);
    const poses = [new Pose(mesh), new Pose(mesh)];
    poses[0].set(...rest);
    const scene = new Scene(
      poses.map((pose) => ({ mesh: pose.mesh, worldFromObject: new Matrix4().elements })),
    );
    const { array, count } = poses[0].mesh.cullIndices(someView);
    const expected = array.slice(0, count);
    mesh.setGeometry(geometry);
    asset.dispose();
    await assert.rejects(Asset.open(new Uint8Array(2 * watched.memory.buffer.byteLength)));
    poses[0].set(allAt(100), rest[1]);
    poses[1].set(...rest);
    for (const pose of poses) pose.dispose();
    for (let size = 64; size < 1e6; size *= 2)
      await assert.rejects(Asset.open(new Uint8Array(size).fill(255)));
    const result = scene.cullIndices(someView);
    assert.deepEqual(result.array.slice(0, result.count), expected);
    assert.throws(() => poses[0].set(...rest), /the Pose has been disposed of/);
    assert.throws(() => poses[0].mesh.cull(someView), /the Pose has been disposed of/);
  }));

test('setting a pose and culling it makes no garbage', () =>
  withMesh((mesh) => {
    const pose = new Pose(mesh);
    const [joints, weights] = rest.map((values) => new Float32Array(values));
    const frame = (i) => {
      joints[12] = i / 2000;
      pose.set(joints, weights);
      pose.mesh.cull(someView);
    };
    assert.ok(garbagePerFrame(frame) < 4, `${garbagePerFrame(frame)} bytes`);
  }));
