// Pose bounds in baked glTF files, judged by skinning the source's arrays here.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';

import { Builder, ring, writeGlb } from './support/build.js';
import { bakeAndCompare } from './support/compare.js';
import { bytesOf, primitivesOf, readGltf } from './support/read.js';
import { backcull, bake, cull, fails, gltfpack, hasVisibility, newFolder } from './support/run.js';

const SHAPE = ring();
const EYE = [2, 3, 4];
const perVertex = (make) =>
  Array.from({ length: 1024 }, (_, i) => make(SHAPE.POSITION.slice(3 * i, 3 * i + 3), i)).flat();
/** The second joint's weight, in 255ths. */
const partOf = ([x]) => Math.round(255 * Math.min(1, Math.max(0, x + 0.5)));
const SKINNED = { ...SHAPE, JOINTS_0: perVertex(() => [0, 1, 0, 0]).map((joint, i) =>
  (partOf(SHAPE.POSITION.slice(3 * (i >> 2))) > 0 ? joint : 0)),
WEIGHTS_0: perVertex((p) => [1 - partOf(p) / 255, partOf(p) / 255, 0, 0]) };

const turn = (angle, x = 0) => [Math.cos(angle), 0, -Math.sin(angle), 0, 0, 1, 0, 0,
  Math.sin(angle), 0, Math.cos(angle), 0, x, 0, 0, 1];
const apply = (m, p) =>
  [0, 1, 2].map((k) => m[k] * p[0] + m[4 + k] * p[1] + m[8 + k] * p[2] + m[12 + k]);
const minus = (a, b) => a.map((value, k) => value - b[k]);
const [HIP, KNEE] = [turn(0.3), turn(0.8, 0.5)];

/** The second joint is bound at x = 0.5. */
function addSkin(file, names) {
  const joints = names.map((name) => file.add('nodes', { name }));
  file.json.scenes[0].nodes.push(file.add('nodes', { children: joints }));
  const inverseBindMatrices = file.accessor(names.flatMap((_, j) => turn(0, -j / 2)), 'MAT4');
  return file.add('skins', { joints, inverseBindMatrices });
}

function skinned(p) {
  const [a, b] = [apply(HIP, p), apply(KNEE, minus(p, [0.5, 0, 0]))];
  return a.map((value, k) => value + (b[k] - value) * partOf(p) / 255);
}

/** Checks that the instance keeps every front face of the moved ring, and not everything. */
function assertCulls(file, pose, move, { instance = 0, tolerance = 1e-5, most = 1800 } = {}) {
  fs.writeFileSync(`${file}.json`, JSON.stringify(pose));
  const { warnings } = cull(file, EYE, '--pose', `${file}.json`, '--obj', `${file}.obj`);
  const [points, kept] = [[], []];
  let object = -1;
  for (const line of fs.readFileSync(`${file}.obj`, 'utf8').split('\n')) {
    const [kind, ...words] = line.split(' ');
    if (kind === 'o') object = parseInt(words[0], 10);
    if (kind === 'v') points.push(words.map(Number));
    if (kind === 'f' && object === instance) kept.push(words.map((word) => points[word - 1]));
  }
  const centre = ([a, b, c]) => a.map((value, k) => (value + b[k] + c[k]) / 3);
  const centres = kept.map(centre);
  const moved = perVertex((p, i) => [move(p, i)]);
  let fronts = 0;
  for (let t = 0; t < SHAPE.indices.length; t += 3) {
    const [a, b, c] = SHAPE.indices.slice(t, t + 3).map((i) => moved[i]);
    const [u, v, w] = [minus(b, a), minus(c, a), minus(EYE, a)];
    const normal =
      [0, 1, 2].map((k) => u[(k + 1) % 3] * v[(k + 2) % 3] - u[(k + 2) % 3] * v[(k + 1) % 3]);
    if (normal.reduce((sum, value, k) => sum + value * w[k], 0) < tolerance) continue;
    const wanted = centre([a, b, c]);
    assert.ok(centres.some((p) => p.every((value, k) => Math.abs(value - wanted[k]) < tolerance)),
      `triangle ${t / 3} of ${file}`);
    ++fronts;
  }
  assert.ok(fronts > 300 && kept.length <= most, `${fronts} fronts, ${kept.length} kept`);
  return warnings;
}

/** Bakes it to glTF and to .bcull, and returns both paths. */
async function bothOf(file, ...flags) {
  const at = newFolder();
  await bakeAndCompare(file.save(at('a.glb')), at('b.glb'), '--draw-cost', '0', ...flags);
  bake(at('a.glb'), at('b.bcull'), '--draw-cost', '0', ...flags);
  return [at('b.glb'), at('b.bcull')];
}

function oneSkin(shape = SKINNED) {
  const file = new Builder();
  return file.place([file.primitive(shape)], { skin: addSkin(file, ['hip', 'knee']) });
}

const POSE = { joints: { hip: HIP, knee: KNEE } };
const inspect = (file) => JSON.parse(backcull('inspect', file, '--json').stdout);

for (const preset of ['ranges', 'meshlets']) {
  test(`a skin is culled by its pose, with the preset ${preset}`, async () => {
    for (const file of await bothOf(oneSkin(), '--preset', preset)) {
      const most = preset === 'ranges' ? 1800 : 2048;
      assert.equal(assertCulls(file, POSE, skinned, { most }), '');
      assert.equal(cull(file, EYE).triangles_drawn, 2048);
    }
  });
}

test('bake and inspect give the share in plausible poses, and the bytes of the bounds', () => {
  const at = newFolder();
  const report = bake(oneSkin().save(at('a.glb')), at('b.glb'), '--draw-cost', '0');
  assert.deepEqual(report.warnings, []);
  assert.match(report.notes.join(), /culled only when the renderer gives their pose/);
  assert.deepEqual([report.deforming_triangles, report.posed_triangles], [2048, 2048]);
  assert.ok(report.expected_share > 0.3 && report.expected_share_without_pose === 0);
  assert.equal(bake(at('a.glb'), at('b.glb'), '--draw-cost', '0').posed_triangles, 2048);
  const { bytes, pose } = inspect(at('b.glb'));
  assert.ok(bytes.pose > 0 && bytes.skin === 0);
  assert.ok(Math.abs(pose.share - report.expected_share) < 0.1);
});

test('weights that do not sum to one draw a warning', () => {
  const at = newFolder();
  const WEIGHTS_0 = SKINNED.WEIGHTS_0.map((weight, i) => (i < 4 ? 0.98 * weight : weight));
  const { warnings } = bake(oneSkin({ ...SKINNED, WEIGHTS_0 }).save(at('a.glb')), at('b.glb'));
  assert.match(warnings.join(), /mesh #0, a vertex's weights are up to 0\.02 from a sum of one/);
  assert.ok(inspect(at('b.glb')).meshes[0].advice.some(({ code }) => code === 'weight_sums'));
});

test('quantised weights in two sets, on joints without names', async () => {
  const file = new Builder();
  const primitive = file.primitive();
  for (const set of [0, 1]) {
    const parts = perVertex((p) => [set ? partOf(p) : 255 - partOf(p), 0, 0, 0]);
    const weights = file.accessor(parts, 'VEC4', 5121);
    file.json.accessors[weights].normalized = true;
    primitive.attributes[`WEIGHTS_${set}`] = weights;
    primitive.attributes[`JOINTS_${set}`] =
      file.accessor(parts.map((part) => (part > 0 ? set : 0)), 'VEC4', 5121);
  }
  file.add('nodes', {});
  file.place([primitive], { skin: addSkin(file, [undefined, undefined]) });
  for (const baked of await bothOf(file)) {
    assert.deepEqual(inspect(baked).meshes[0].pose.joints, ['#1', '#2']);
    assertCulls(baked, { joints: { '#1': HIP, '#2': KNEE } }, skinned);
  }
});

test('one mesh with a long skin, a short one and none', async () => {
  const file = new Builder();
  file.place([file.primitive(SKINNED)], { skin: addSkin(file, ['a', 'b', 'spare']) });
  for (const node of [{ skin: addSkin(file, ['hip', 'knee']) }, {}]) {
    file.json.scenes[0].nodes.push(file.add('nodes', { mesh: 0, ...node }));
  }
  const [gltf, bcull] = await bothOf(file);
  for (const baked of [gltf, bcull]) {
    const other = { joints: { a: HIP, b: KNEE, spare: turn(2) } };
    assertCulls(baked, other, skinned);
    assertCulls(baked, other, (p) => p, { instance: 1 });
    assertCulls(baked, POSE, skinned, { instance: 1 });
  }
  assert.match(assertCulls(gltf, POSE, (p) => p, { instance: 2, most: 2048 }),
    /kept all of 1 instance without pose bounds/);
});

test("sparse targets, a last one without positions, and each node's default weights", async () => {
  const file = new Builder();
  const moved = [...Array(256).keys()];
  const offsets = perVertex((p, i) => [0, 0, i < 256 ? 0.25 : 0]);
  const sparse = { count: 256,
    indices: { bufferView: file.view(bytesOf(Uint16Array.from(moved))), componentType: 5123 },
    values: { bufferView: file.view(bytesOf(Float32Array.from(offsets.slice(0, 3 * 256)))) } };
  const targets = [
    { POSITION: file.accessor(offsets, 'VEC3', 5126, { sparse }) },
    { TEXCOORD_0: file.accessor(SHAPE.TEXCOORD_0, 'VEC2') }];
  file.place([file.primitive(SHAPE, { targets })], {}, { name: 'face' });
  file.json.scenes[0].nodes.push(file.add('nodes', { mesh: 0, weights: [1, 0] }));
  const lifted = (weight) => ([x, y, z], i) => [x, y, i < 256 ? z + weight / 4 : z];
  for (const baked of await bothOf(file)) {
    for (const instance of [0, 1]) {
      assertCulls(baked, {}, lifted(instance), { instance });
      assertCulls(baked, { weights: { face: [-2, 1] } }, lifted(-2), { instance });
    }
  }
});

test('after gltfpack, whose inverse bind matrices undo its quantisation', async () => {
  const at = newFolder();
  gltfpack(oneSkin().save(at('a.glb')), at('packed.glb'), '-cc', '-kn');
  await bakeAndCompare(at('packed.glb'), at('b.glb'), '--draw-cost', '0');
  assert.equal(assertCulls(at('b.glb'), POSE, skinned, { tolerance: 2e-3 }), '');
});

test('baked visibility works beside a posed mesh', { skip: !hasVisibility }, async () => {
  const file = oneSkin();
  for (const thickness of [0.4, 0.2]) file.place([file.primitive(ring(16, thickness))]);
  for (const baked of await bothOf(file, '--pvs', '--pvs-effort', '0.01')) {
    assertCulls(baked, POSE, skinned);
    const { ranges, counters } = cull(baked, EYE, '--pose', `${baked}.json`, '--tests', 'pvs');
    assert.ok(counters.rejected_by_pvs >= 512);
    assert.deepEqual([...new Set(ranges.map(([instance]) => instance))], [0, 1]);
  }
});

const edits = {
  'two weights swapped': ({ JOINTS_0, WEIGHTS_0 }) => {
    const second = JOINTS_0.indexOf(1);
    WEIGHTS_0.subarray(second - 1, second + 1).reverse();
  },
  'a joint index changed': ({ JOINTS_0 }) => JOINTS_0.set([1 - JOINTS_0[0], 1 - JOINTS_0[1]]),
  'an offset changed': ({ offsets }) => { offsets[5] += 0.01; },
  'a target added': ({ primitive }) => primitive.targets.push(primitive.targets[0]),
  'the skin taken away': ({ json }) => json.nodes.forEach((node) => delete node.skin),
};
for (const [name, edit] of Object.entries(edits)) {
  test(`${name} after the bake: the primitive is drawn whole`, async () => {
    const source = oneSkin();
    primitivesOf(source.json)[0].targets = [{ POSITION: source.accessor(SHAPE.NORMAL, 'VEC3') }];
    const at = newFolder();
    bake(source.save(at('a.glb')), at('b.glb'));
    const gltf = await readGltf(at('b.glb'));
    const { json, buffers } = gltf;
    const [primitive] = primitivesOf(json);
    const array = (Type, index) => {
      const bytes = gltf.view(json.accessors[index].bufferView);
      return new Type(bytes.buffer, bytes.byteOffset, bytes.length / Type.BYTES_PER_ELEMENT);
    };
    edit({ json, primitive, offsets: array(Float32Array, primitive.targets[0].POSITION),
      WEIGHTS_0: array(Float32Array, primitive.attributes.WEIGHTS_0),
      JOINTS_0: array(Uint8Array, primitive.attributes.JOINTS_0) });
    const file = writeGlb(at('c.glb'), json, buffers[0]);
    assert.match(cull(file, EYE).warnings, /drawn whole: .*(skin|weights).*bake the file again/);
    fails(['verify', file], /no longer fits/);
    fs.writeFileSync(at('pose.json'), JSON.stringify(POSE));
    fails(['cull', file, '--eye', '2,3,4', '--pose', at('pose.json')], /has no pose bounds/);
  });
}
