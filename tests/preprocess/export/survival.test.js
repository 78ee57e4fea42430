// All but the order of triangles and vertices comes through a bake.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import zlib from 'node:zlib';

import { Builder, oneRing, ring } from './support/build.js';
import { bakeAndCompare, fitsPrimitiveSchema, fitsRootSchema } from './support/compare.js';
import { EXTENSION, bytesOf, extensionOf, primitivesOf, readGltf } from './support/read.js';
import { bake, cull, newFolder } from './support/run.js';

const PNG = Buffer.from('iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR4nGNgYGD4DwABBAEA' +
  'X+XDSwAAAABJRU5ErkJggg==', 'base64');

function everything() {
  const file = oneRing({ material: 0, extras: { note: 'kept' } });
  const images = [{ bufferView: file.view(PNG), mimeType: 'image/png' }, { uri: 'maps/a%20b.png' },
    { uri: `data:image/png;base64,${PNG.toString('base64')}` }];
  images.forEach((image) => file.add('textures', { source: file.add('images', image) }));
  file.add('materials', { pbrMetallicRoughness: { baseColorTexture: { index: 1 } } });

  const shape = ring(8);
  const perVertex = (values) => Array(64).fill(values).flat();
  const skinned = file.primitive(
    { ...shape, JOINTS_0: perVertex([0, 0, 0, 0]), WEIGHTS_0: perVertex([1, 0, 0, 0]) },
    { targets: [{ POSITION: file.accessor(shape.NORMAL, 'VEC3') }] });
  skinned.attributes._HEAT = file.accessor([...Array(64).keys()], 'SCALAR');
  const joint = file.add('nodes', { name: 'hip', camera: 0,
    ...file.extend('KHR_lights_punctual', { light: 0 }) });
  file.json.scenes[0].nodes.push(joint);
  file.place([skinned], { skin: file.add('skins', { joints: [joint] }) }, { weights: [0.5] });
  file.add('cameras', { type: 'perspective', perspective: { yfov: 0.1 + 0.2, znear: 1e-7 } });
  file.add('animations', {
    samplers: [{ input: file.accessor([0, 1], 'SCALAR'),
      output: file.accessor([0, 0, 0, 1, 2, 3], 'VEC3') }],
    channels: [{ sampler: 0, target: { node: joint, path: 'translation' } }],
  });
  const other = file.add('meshes', { primitives: [file.primitive(ring(16))] });
  file.add('scenes', { name: 'other', nodes: [file.add('nodes', { mesh: other })] });
  file.add('meshes', { name: 'in no scene', primitives: [file.primitive(ring(12))] });
  file.json.extensions = { KHR_lights_punctual: { lights: [{ type: 'point' }] } };
  file.json.extras = { text: '</script> é 翼 \u0001', list: [null, 1e300, { bufferView: 0 }] };
  return file;
}

for (const [from, to] of [['glb', 'glb'], ['glb', 'gltf'], ['gltf', 'glb'], ['gltf', 'gltf']]) {
  test(`everything survives from .${from} to .${to}, in another folder`, async () => {
    const at = newFolder();
    const source = everything().save(at(`old 100%#é/a.${from}`));
    fs.mkdirSync(at('old 100%#é/maps'));
    fs.writeFileSync(at('old 100%#é/maps/a b.png'), PNG);
    const { before, after } = await bakeAndCompare(source, at(`new/deep/b c.${to}`));
    const baked = primitivesOf(after.json);
    assert.ok(baked.every((primitive) => extensionOf(primitive, EXTENSION)));
    assert.notDeepEqual(after.triangles(baked[0]), before.triangles(primitivesOf(before.json)[0]));
    assert.notDeepEqual(after.vertices(baked[0]), before.vertices(primitivesOf(before.json)[0]));
  });
}

test('an unknown extension keeps its views, its bytes, its files and the vertices', async () => {
  const at = newFolder();
  const file = oneRing();
  const data = file.view(Buffer.from('0123456789abcdef'));
  Object.assign(file.json, file.extend('ACME_sound', {
    samples: data, uri: 'a.wav', schemaUri: '../b.json', far: { uri: 'https://example.com/c' },
    range: { buffer: 0, byteOffset: file.json.bufferViews[data].byteOffset + 4, byteLength: 3 },
  }));
  file.json.shaders = [{ uri: 'a.glsl' }];
  const { before, after } = await bakeAndCompare(file.save(at('in/a.glb')), at('out/a.glb'));
  assert.equal(after.slice(after.json.extensions.ACME_sound.range).toString(), '456');
  assert.equal(after.json.extensions.ACME_sound.schemaUri, '../b.json');
  const [old, baked] = [before, after].map(({ json }) => primitivesOf(json)[0]);
  assert.deepEqual(after.vertices(baked), before.vertices(old));
  assert.notDeepEqual(after.indices(baked), before.indices(old));
});

test('a URI in extras is the user\'s own text', async () => {
  const at = newFolder();
  const file = oneRing();
  Object.assign(file.json, file.extend('ACME_note', { extras: { uri: 'a.txt' } }));
  bake(file.save(at('in/a.glb')), at('out/a.glb'));
  assert.deepEqual((await readGltf(at('out/a.glb'))).json.extensions.ACME_note,
    { extras: { uri: 'a.txt' } });
});

test('URIs resolve when the output\'s folder is reached through a link', async () => {
  const at = newFolder();
  const file = oneRing();
  file.add('images', { uri: 'a.png' });
  file.save(at('in/a.glb'));
  fs.writeFileSync(at('in/a.png'), PNG);
  fs.mkdirSync(at('far/away'), { recursive: true });
  fs.symlinkSync('far/away', at('link'));
  bake(at('in/a.glb'), at('link/a.glb'));
  assert.equal((await readGltf(at('link/a.glb'))).json.images[0].uri, '../../in/a.png');
});

test('several buffers become one', async () => {
  const at = newFolder();
  const file = oneRing();
  const buffers = file.json.bufferViews.map((view, i) => {
    const bytes = Buffer.concat([Buffer.alloc(4),
      file.binary.subarray(view.byteOffset, view.byteOffset + view.byteLength), Buffer.alloc(1)]);
    Object.assign(view, { buffer: i, byteOffset: 4 });
    fs.writeFileSync(at(`${i}.bin`), bytes);
    const inline = `data:application/octet-stream;base64,${bytes.toString('base64')}`;
    return { byteLength: bytes.length, uri: i % 2 ? inline : `${i}.bin`, extras: { [i]: true } };
  });
  fs.writeFileSync(at('a.gltf'), JSON.stringify({ ...file.json, buffers }));
  const { after, report } = await bakeAndCompare(at('a.gltf'), at('b.glb'));
  assert.equal(after.json.buffers.length, 1);
  assert.deepEqual(Object.keys(after.json.buffers[0].extras), ['0', '1', '2', '3']);
  assert.deepEqual(report.files_read, ['a.gltf', '0.bin', '2.bin'].map(at));
});

test('a GLB chunk of an unknown type is kept, or its loss is told', async () => {
  const at = newFolder();
  const chunk = Buffer.concat([bytesOf(Uint32Array.of(4)), Buffer.from('ACMEdata')]);
  const source = oneRing().save(at('a.glb'), chunk);
  await bakeAndCompare(source, at('b.glb'));
  assert.deepEqual(fs.readFileSync(at('b.glb')).subarray(-12), chunk);
  assert.match(bake(source, at('b.gltf')).warnings.join(), /GLB chunks/);
});

test('a gzipped source is baked like a plain one', async () => {
  const at = newFolder();
  fs.writeFileSync(at('a.glb.gz'), zlib.gzipSync(fs.readFileSync(oneRing().save(at('a.glb')))));
  bake(at('a.glb'), at('plain.glb'));
  bake(at('a.glb.gz'), at('packed.glb'));
  assert.deepEqual(cull(at('packed.glb'), '1,2,3'), cull(at('plain.glb'), '1,2,3'));
});

test('baking a baked file replaces the extension, and does not grow it', async () => {
  const at = newFolder();
  bake(everything().save(at('0.glb')), at('1.glb'), '--preset', 'meshlets');
  const second = await bakeAndCompare(at('1.glb'), at('2.glb'), '--mask-grid', '0');
  const third = await bakeAndCompare(at('2.glb'), at('3.glb'), '--mask-grid', '0');
  for (const { before, after } of [second, third]) {
    assert.equal(after.json.bufferViews.length, before.json.bufferViews.length);
    assert.equal(after.json.extensionsUsed.filter((name) => name === EXTENSION).length, 1);
    assert.equal(after.cullView.byteOffset, before.cullView.byteOffset);
    assert.equal(after.json.buffers[0].byteLength,
      after.cullView.byteOffset + after.cullView.byteLength);
  }
  assert.ok(second.report.bytes < fs.statSync(at('1.glb')).size);
});

test('baking a file whose extension names an image leaves the image', async () => {
  const at = newFolder();
  const file = oneRing({ extensions: { [EXTENSION]: 'nonsense' } });
  const bufferView = file.view(PNG);
  Object.assign(file.json, file.extend(EXTENSION, { bufferView }));
  bake(file.save(at('a.glb')), at('b.glb'));
  assert.deepEqual((await readGltf(at('b.glb'))).view(bufferView), PNG);
  assert.equal(cull(at('b.glb'), '1,2,3').warnings, '');
});

test('a plain GLB grows by its cull data, which is aligned in the file', async () => {
  const at = newFolder();
  const source = oneRing({}, ring(64)).save(at('a.glb'));
  const { after, report } = await bakeAndCompare(source, at('b.glb'));
  assert.equal(report.bytes, fs.statSync(at('b.glb')).size);
  assert.ok(report.bytes - fs.statSync(source).size < after.cullView.byteLength + 512);
  assert.equal(fs.readFileSync(at('b.glb')).indexOf('BCULL\r\n') % 64, 1);
});

test('a file whose default scene is empty is baked for its other meshes', async () => {
  const at = newFolder();
  const file = new Builder();
  file.add('meshes', { primitives: [file.primitive()] });
  file.json.scenes[0].nodes.push(file.add('nodes', {}));
  const { report } = await bakeAndCompare(file.save(at('a.glb')), at('b.glb'));
  assert.deepEqual([report.meshes, report.instances], [1, 0]);
});

test('the schemas refuse what is not the extension', () => {
  for (const wrong of [{}, { bufferView: -1 }, { bufferView: '0' }]) {
    assert.ok(!fitsRootSchema(wrong));
  }
  for (const wrong of [{}, { mesh: -1 }, { mesh: 0.5 }]) assert.ok(!fitsPrimitiveSchema(wrong));
});
