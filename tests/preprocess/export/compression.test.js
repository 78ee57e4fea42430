// Sources that are quantised or compressed, and gltfpack before and after a bake.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';

import { Builder, oneRing, ring, writeGlb } from './support/build.js';
import { bakeAndCompare } from './support/compare.js';
import { DRACO, EXTENSION, MESHOPT, extensionOf, primitivesOf, readGltf } from './support/read.js';
import { bake, cull, fails, gltfpack, newFolder } from './support/run.js';

const compressedViews = ({ json }) => json.bufferViews.filter((view) => extensionOf(view, MESHOPT));

for (const flags of [[], ['-vpn'], ['-c'], ['-cc'], ['-cc', '-vpf'], ['-cf'], ['-c', '-vi']]) {
  test(`a file from gltfpack [${flags}] stays so, and culls like a .bcull file`, async () => {
    const at = newFolder();
    const file = oneRing({ material: 0 }, ring(48));
    file.add('materials', {});
    const material = file.add('materials', { doubleSided: true });
    file.place([file.primitive(ring(8, 0.1), { material })]);
    const source = gltfpack(file.save(at('a.glb')), at('packed.glb'), ...flags);
    for (const preset of ['ranges', 'meshlets']) {
      const { before, after, report } =
        await bakeAndCompare(source, at(`${preset}.glb`), '--preset', preset);
      assert.equal(compressedViews(after).length, compressedViews(before).length);
      const [old, baked] = [before, after].map(({ json }) => primitivesOf(json)[0]);
      assert.notDeepEqual(after.vertices(baked), before.vertices(old));
      const plain = bake(source, at('a.bcull'), '--preset', preset);
      assert.ok(Math.abs(report.expected_share - plain.expected_share) < 0.01);
      assert.ok(report.bytes - after.cullView.byteLength < 1.5 * before.size);
    }
  });
}

test('the plain fallback of a compressed file gets the same order', async () => {
  const at = newFolder();
  bake(gltfpack(oneRing().save(at('a.glb')), at('packed.glb'), '-cf'), at('b.glb'));
  const [packed, plain] = [await readGltf(at('b.glb')), await readGltf(at('b.glb'))];
  assert.ok(compressedViews(packed).length > 0);
  for (const view of plain.json.bufferViews) delete view.extensions;
  const [primitive] = primitivesOf(packed.json);
  assert.deepEqual(plain.triangles(primitive), packed.triangles(primitive));
});

test('a fallback that lies on other data is not written to', async () => {
  const at = newFolder();
  const { json, buffers } =
    await readGltf(gltfpack(oneRing().save(at('a.glb')), at('packed.glb'), '-c'));
  for (const view of json.bufferViews) Object.assign(view, { buffer: 0, byteOffset: 0 });
  const binary = Buffer.concat([buffers[0], Buffer.alloc(20000)]);
  json.buffers = [{ byteLength: binary.length }];
  const before = await readGltf(writeGlb(at('b.glb'), json, binary));
  bake(at('b.glb'), at('c.glb'));
  const [old, baked] = [before, await readGltf(at('c.glb'))]
    .map((gltf) => gltf.triangles(primitivesOf(gltf.json)[0]).sort().join());
  assert.ok(baked === old);
});

test('indices that straddle the codec\'s triangles are not compressed again', async () => {
  const at = newFolder();
  const { json, buffers } =
    await readGltf(gltfpack(oneRing().save(at('a.glb')), at('packed.glb'), '-c'));
  Object.assign(json.accessors[primitivesOf(json)[0].indices], { byteOffset: 2, count: 6000 });
  await bakeAndCompare(writeGlb(at('b.glb'), json, buffers[0]), at('c.glb'));
});

test('compressing again turns no triangle of a primitive that keeps its order', async () => {
  const at = newFolder();
  const file = oneRing();
  const material = file.add('materials',
    { alphaMode: 'BLEND', pbrMetallicRoughness: { baseColorFactor: [1, 1, 1, 0.5] } });
  file.place([file.primitive(ring(16), { material })]);
  const source = gltfpack(file.save(at('a.glb')), at('packed.glb'), '-c');
  const { before, after } = await bakeAndCompare(source, at('b.glb'));
  const [old, baked] = [before, after].map((gltf) =>
    gltf.indices(primitivesOf(gltf.json).find((one) => 'material' in one)));
  assert.deepEqual(baked, old);
});

test('Draco is unpacked into valid accessors, and the bake says so', async () => {
  const at = newFolder();
  const file = new Builder();
  const shape = ring();
  const perVertex = (make) => Array.from({ length: 1024 }, (_, i) => make(i)).flat();
  const tangents = perVertex((i) => [Math.cos(i), Math.sin(i), 0, i % 2 ? 1 : -1]);
  const rigid = await file.dracoPrimitive({ ...shape, TANGENT: tangents });
  file.place([rigid]).place([{ ...rigid, material: file.add('materials', {}) }]);
  const joints = [0, 1].map(() => file.add('nodes', {}));
  file.json.scenes[0].nodes.push(file.add('nodes', { children: joints }));
  file.place([await file.dracoPrimitive({ ...shape, JOINTS_0: perVertex(() => [0, 1, 0, 0]),
    WEIGHTS_0: perVertex((i) => [0.2 + i / 3000, 0.8 - i / 3000, 0, 0]) })],
  { skin: file.add('skins', { joints }) });

  const { after, report } = await bakeAndCompare(file.save(at('a.glb')), at('b.glb'));
  assert.match(report.notes.join(), /unpacked 3 Draco primitives from \d+ \w+ to \d+ KiB/);
  assert.ok(!JSON.stringify(after.json).includes(DRACO));
  assert.ok(!fs.readFileSync(at('b.glb')).includes('DRACO'));
  const [first, second] = primitivesOf(after.json);
  assert.deepEqual([second.indices, second.attributes], [first.indices, first.attributes]);
  assert.equal(report.expected_share, bake(at('a.glb'), at('b.bcull')).expected_share);
});

test('gltfpack after a bake drops the extension, and the commands say so', () => {
  const at = newFolder();
  bake(oneRing().save(at('a.glb')), at('b.glb'));
  gltfpack(at('b.glb'), at('c.glb'));
  for (const words of [['inspect'], ['verify'], ['cull', '--eye', '1,2,3']]) {
    fails([...words, at('c.glb')], /c\.glb: .*no BACKCULL_clusters.*after tools such as gltfpack/);
  }
});

test('had gltfpack kept the extension, its primitive would be drawn whole', async () => {
  const at = newFolder();
  bake(oneRing().save(at('a.glb')), at('b.glb'));
  const baked = await readGltf(at('b.glb'));
  const { json, buffers } = await readGltf(gltfpack(at('b.glb'), at('c.glb'), '-noq'));
  const cullData = baked.slice(baked.cullView);
  const bufferView = json.bufferViews.length;
  json.bufferViews.push({ buffer: 0, byteOffset: buffers[0].length, byteLength: cullData.length });
  json.buffers[0].byteLength = buffers[0].length + cullData.length;
  json.extensions = { [EXTENSION]: { bufferView } };
  primitivesOf(json)[0].extensions = { [EXTENSION]: { mesh: 0 } };
  const result = cull(writeGlb(at('d.glb'), json, Buffer.concat([buffers[0], cullData])), '1,2,3');
  assert.deepEqual(result.ranges, [[0, 0, 2048]]);
  assert.match(result.warnings, /drawn whole: the triangles were reordered or changed/);
});
