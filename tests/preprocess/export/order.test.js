// What may be reordered, and what must not be.
import assert from 'node:assert/strict';
import { test } from 'node:test';

import { Builder, oneRing, ring } from './support/build.js';
import { bakeAndCompare } from './support/compare.js';
import { EXTENSION, bytesOf, extensionOf, primitivesOf } from './support/read.js';
import { backcull, bake, cull, hasVisibility, newFolder } from './support/run.js';

/** Bakes, and says of each primitive whether its triangles and its vertices kept their order. */
async function baked(file, ...flags) {
  const at = newFolder();
  const result = await bakeAndCompare(file.save(at('a.glb')), at('b.glb'), ...flags);
  const { before, after } = result;
  const primitives = primitivesOf(after.json);
  const kept = (list) => primitivesOf(before.json).map((old, i) =>
    before[list](old).join() === after[list](primitives[i]).join());
  return { ...result, at, primitives, triangles: kept('triangles'), vertices: kept('vertices'),
    indices: kept('indices') };
}

function unindexed({ indices, ...arrays }) {
  const count = arrays.POSITION.length / 3;
  return Object.fromEntries(Object.entries(arrays).map(([name, values]) => {
    const width = values.length / count;
    return [name, indices.flatMap((i) => values.slice(i * width, (i + 1) * width))];
  }));
}

for (const flags of [[], ['--preset', 'meshlets'], ['--draw-cost', '0']]) {
  test(`ranges name the file's own triangles, and keep each front face [${flags}]`, async () => {
    const { after, primitives: [primitive], at, report } = await baked(oneRing(), ...flags);
    const positions = after.numbers(after.json.accessors[primitive.attributes.POSITION]);
    const points = after.indices(primitive).map((i) => positions.slice(3 * i, 3 * i + 3));
    const minus = (a, b) => a.map((value, k) => value - b[k]);
    for (const eye of [[0.1, 0.2, 6], [5, -3, 1], [-4, 4, -4]]) {
      const { ranges, triangles_drawn: drawn } = cull(at('b.glb'), eye);
      assert.ok(drawn < 0.9 * report.triangles);
      for (let t = 0; t < report.triangles; ++t) {
        const [u, v, w] = [points[3 * t + 1], points[3 * t + 2], eye]
          .map((point) => minus(point, points[3 * t]));
        const facing = w.reduce((sum, value, k) =>
          sum + value * (u[(k + 1) % 3] * v[(k + 2) % 3] - u[(k + 2) % 3] * v[(k + 1) % 3]), 0);
        const kept = ranges.some(([, first, count]) => t >= first && t < first + count);
        assert.ok(kept || facing <= 0);
      }
    }
    bake(at('a.glb'), at('b.bcull'), ...flags);
    assert.deepEqual(cull(at('b.glb'), '1,2,3'), cull(at('b.bcull'), '1,2,3'));
  });
}

test('baked visibility drops what it does in a .bcull file', { skip: !hasVisibility }, async () => {
  const file = oneRing({}, ring(16));
  file.place([file.primitive(ring(16, 0.2))]);
  const flags = ['--pvs', '--pvs-effort', '0.02'];
  const { at } = await baked(file, ...flags);
  bake(at('a.glb'), at('b.bcull'), ...flags);
  const [gltf, bcull] =
    ['b.glb', 'b.bcull'].map((name) => cull(at(name), '3,4,5', '--tests', 'frustum,backface,pvs'));
  assert.ok(gltf.counters.rejected_by_pvs >= 512);
  assert.deepEqual(gltf, bcull);
});

test('a mesh in no scene does not change how the others are baked', async () => {
  const file = oneRing();
  const alone = await baked(file, '--views', 'inside', '--draw-cost', '5');
  const vast = ring(8);
  vast.POSITION = vast.POSITION.map((value) => 1000 * value + 5000);
  file.add('meshes', { primitives: [file.primitive(vast)] });
  const beside = await baked(file, '--views', 'inside', '--draw-cost', '5');
  assert.deepEqual(beside.after.indices(beside.primitives[0]),
    alone.after.indices(alone.primitives[0]));
});

test('blended primitives keep their indices, and masked ones need not', async () => {
  const file = new Builder();
  const material = (alphaMode) => file.add('materials', { alphaMode });
  const mappings = [{ material: material('BLEND'), variants: [0] }];
  Object.assign(file.json, file.extend('KHR_materials_variants', { variants: [{ name: 'a' }] }));
  file.place([{ material: material('BLEND') }, { material: material('MASK') },
    file.extend('KHR_materials_variants', { mappings })]
    .map((more) => file.primitive(ring(), more)));
  for (const preset of ['ranges', 'meshlets']) {
    const { indices, vertices, report } = await baked(file, '--preset', preset);
    assert.deepEqual([indices, vertices], [[true, false, true], [true, false, true]]);
    assert.equal(report.kept_order_triangles, 4096);
  }
  assert.deepEqual((await baked(file, '--keep-order', 'all')).indices, [true, true, true]);
  assert.deepEqual((await baked(file, '--keep-order', 'none')).indices, [false, false, false]);
});

const tiedToTriangles = {
  EXT_mesh_manifold: (file, primitive) => [primitive, file.extend('EXT_mesh_manifold',
    { manifoldPrimitive: { attributes: { POSITION: 0 }, indices: primitive.indices } })],
  EXT_mesh_primitive_edge_visibility: (file, primitive) => [{ ...primitive,
    ...file.extend('EXT_mesh_primitive_edge_visibility',
      { visibility: file.accessor(Array(1536).fill(0x24), 'SCALAR', 5121) }) }],
  ACME_material_by_face: (file, primitive) =>
    [{ ...primitive, ...file.extend('ACME_material_by_face', { starts: [0, 100] }) }],
};
for (const [name, make] of Object.entries(tiedToTriangles)) {
  test(`${name} keeps the indices, whatever the flags, and is still culled`, async () => {
    const file = new Builder();
    const [primitive, mesh] = make(file, file.primitive());
    const { indices, vertices, report, at } =
      await baked(file.place([primitive], {}, mesh), '--keep-order', 'none');
    assert.deepEqual([indices, vertices], [[true], [true]]);
    assert.match(report.notes.join(), new RegExp(name));
    assert.ok(cull(at('b.glb'), '0.5,0,0.1').triangles_drawn < report.triangles);
  });
}

test('a strip whose order is tied is left as it is, with no cull data', async () => {
  const file = oneRing();
  file.place([file.primitive(ring(4), { mode: 5, ...file.extend('ACME_by_index', {}) })]);
  file.json.scenes[0].nodes.reverse();
  const { primitives, at } =
    await baked(file, ...(hasVisibility ? ['--pvs', '--pvs-effort', '0.01'] : []));
  assert.equal(cull(at('b.glb'), '3,4,5', '--tests', 'pvs').pvs === 'on', hasVisibility);
  assert.deepEqual([primitives[1].mode, extensionOf(primitives[1], EXTENSION)], [5, undefined]);
  assert.match(cull(at('b.glb'), '1,2,3').warnings, /meshes\[1\].primitives\[0\] is drawn whole/);
});

test('unindexed triangles whose order is tied get indices that count up', async () => {
  const file = new Builder();
  file.place([file.primitive(unindexed(ring(4)), file.extend('ACME_by_index', {}))]);
  const { indices, primitives, report } = await baked(file);
  assert.deepEqual([indices, 'indices' in primitives[0]], [[true], true]);
  assert.match(report.notes.join(), /added 192 bytes of indices/);
});

test('an unknown extension anywhere keeps every vertex in use', async () => {
  const file = new Builder();
  file.place([file.primitive(unindexed(ring(4)))], file.extend('ACME_cloth', { pinned: [7] }));
  const { vertices, after, primitives } = await baked(file);
  assert.deepEqual([vertices, new Set(after.indices(primitives[0])).size], [[true], 96]);
});

test('outlines and implicit feature IDs keep the numbers of the vertices', async () => {
  const file = new Builder();
  const features = (ids) => file.extend('EXT_mesh_features', { featureIds: [ids] });
  const outline = { indices: file.accessor([0, 1], 'SCALAR', 5123) };
  file.place([file.extend('CESIUM_primitive_outline', outline), features({ featureCount: 6144 }),
    features({ featureCount: 1, texture: { index: 0 } })]
    .map((extension) => file.primitive(unindexed(ring()), extension)));
  const { vertices, after, primitives } = await baked(file, '--draw-cost', '0');
  assert.deepEqual(vertices, [true, true, false]);
  assert.deepEqual(primitives.map((one) => new Set(after.indices(one)).size), [6144, 6144, 1024]);
});

test('vertices that differ in any byte stay apart', async () => {
  const file = oneRing({}, unindexed(ring(8)));
  const ids = [...Array(384).keys()].map((i) => (i < 192 ? 0 : -0));
  file.json.meshes[0].primitives[0].attributes._ID = file.accessor(ids, 'SCALAR');
  const { after, primitives } = await baked(file);
  assert.equal(new Set(after.indices(primitives[0])).size, 64 + 16);
});

test('strips, fans and unindexed triangles are indexed, and lines and points stay', async () => {
  const file = new Builder();
  file.place([0, 1, 2, 3, 4, 5, 6].flatMap((mode) =>
    [ring(8), unindexed(ring(4))].map((shape) => file.primitive(shape, { mode }))));
  file.json.bufferViews.forEach((view, i) => Object.assign(view, { name: `${i}`, extras: i }));
  const { primitives, after } = await baked(file);
  file.json.bufferViews.forEach(({ name, extras }, i) =>
    assert.deepEqual([after.json.bufferViews[i].name, after.json.bufferViews[i].extras],
      [name, extras]));
  assert.deepEqual(primitives.map(({ mode }) => mode), [0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4, 4, 4, 4]);
  assert.deepEqual(primitives.map((one) => EXTENSION in (one.extensions || {})),
    primitives.map(({ mode }) => mode === 4));
});

test('primitives that are alike go on sharing everything', async () => {
  const file = oneRing();
  file.place([{ ...primitivesOf(file.json)[0], material: file.add('materials', {}) }]);
  const { primitives: [a, b], before, after, vertices } = await baked(file);
  assert.deepEqual([b.indices, b.attributes, b.extensions],
    [a.indices, a.attributes, a.extensions]);
  assert.equal(after.json.accessors.length, before.json.accessors.length);
  assert.deepEqual(vertices, [false, false]);
});

test('vertices that other primitives use stay where they are, and shared', async () => {
  const file = new Builder();
  const { indices, ...arrays } = ring();
  const { attributes } = file.primitive(arrays);
  const part = (from, to) =>
    ({ attributes, indices: file.accessor(indices.slice(from, to), 'SCALAR', 5123) });
  file.place([part(0, 3000), part(3000)]);
  const { primitives, vertices, triangles } = await baked(file, '--preset', 'meshlets');
  assert.deepEqual([vertices, triangles], [[true, true], [false, false]]);
  assert.deepEqual(primitives.map((one) => one.attributes), [attributes, attributes]);
});

test('indices are parted from users that need another order', async () => {
  const file = oneRing();
  const [first] = primitivesOf(file.json);
  const { POSITION } = ring(32, 0.1);
  const blended = file.add('materials', { alphaMode: 'BLEND' });
  file.place([{ ...file.primitive({ POSITION }), indices: first.indices }, { ...first, mode: 1 },
    { ...first, material: blended }]);
  const { primitives, indices } = await baked(file, '--draw-cost', '0');
  assert.deepEqual(indices, [false, false, true, true]);
  assert.equal(new Set(primitives.map((one) => one.indices)).size, 3);
});

test('accessors that overlap are not rewritten in place', async () => {
  const file = oneRing();
  const { attributes, indices } = primitivesOf(file.json)[0];
  const alias = (index) => file.add('accessors', { ...file.json.accessors[index] });
  file.place([{ attributes: { POSITION: alias(attributes.POSITION) }, indices: alias(indices) }]);
  assert.deepEqual((await baked(file)).vertices, [true, true]);
});

test('an array that an animation also plays stays in order', async () => {
  const file = oneRing();
  file.add('animations', {
    samplers: [{ input: file.accessor([...Array(1024).keys()], 'SCALAR'), output: 0 }],
    channels: [{ sampler: 0, target: { node: 0, path: 'translation' } }],
  });
  assert.deepEqual((await baked(file)).vertices, [true]);
});

test('interleaved vertices are reordered, and sparse ones are not', async () => {
  const file = new Builder();
  const { POSITION, NORMAL, indices } = ring();
  const rows = POSITION.flatMap((_, i) =>
    (i % 3 ? [] : [...POSITION.slice(i, i + 3), ...NORMAL.slice(i, i + 3)]));
  const bufferView = file.view(bytesOf(Float32Array.from(rows)), { byteStride: 24 });
  const attributes = { POSITION: file.accessor(POSITION, 'VEC3', 5126, { bufferView }),
    NORMAL: file.accessor(NORMAL, 'VEC3', 5126, { bufferView, byteOffset: 12 }) };
  file.place([{ attributes, indices: file.accessor(indices, 'SCALAR', 5125) }]);
  const sparse = { count: 1, values: { bufferView: file.view(bytesOf(Float32Array.of(1, 1, 1))) },
    indices: { bufferView: file.view(Buffer.of(200)), componentType: 5121 } };
  const offsets = POSITION.map((_, i) => Number(Math.floor(i / 3) === 200));
  file.place([file.primitive(ring(),
    { targets: [{ POSITION: file.accessor(offsets, 'VEC3', 5126, { sparse }) }] })]);
  assert.deepEqual((await baked(file)).vertices, [false, true]);
});

test('--rest-pose leaves a primitive whole if default weights move it', async () => {
  const file = new Builder();
  for (const weight of [0, 1]) {
    const target = { POSITION: file.accessor(ring().NORMAL.map((value) => -value), 'VEC3') };
    file.place([file.primitive(ring(), { targets: [target] })], { weights: [weight] });
  }
  const { report, at } = await baked(file, '--rest-pose');
  assert.match(report.warnings.join(), /default morph weights move 1 primitive/);
  const total = JSON.parse(backcull('inspect', at('b.glb'), '--json').stdout);
  assert.equal(total.uncullable.deforming, 2048);
});
