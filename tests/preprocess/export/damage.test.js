// Baked files that were changed afterwards, or whose extension lies.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';

import { oneRing, ring, writeGlb } from './support/build.js';
import { EXTENSION, primitivesOf, readGltf } from './support/read.js';
import { backcull, bake, cull, fails, hasVisibility, newFolder, run } from './support/run.js';

/** Bakes two rings, one inside the other, and returns the path of an edited copy. */
async function edited(edit, ...flags) {
  const at = newFolder();
  const file = oneRing({ material: 0 }, ring(16));
  file.add('materials', {});
  file.place([file.primitive(ring(16, 0.2))]);
  bake(file.save(at('a.glb')), at('b.glb'), '--draw-cost', '0', ...flags);
  const gltf = await readGltf(at('b.glb'));
  const [primitive] = primitivesOf(gltf.json);
  const array = (Type, index) => {
    const bytes = gltf.view(gltf.json.accessors[index].bufferView);
    return new Type(bytes.buffer, bytes.byteOffset, bytes.length / Type.BYTES_PER_ELEMENT);
  };
  edit({ gltf, json: gltf.json, primitive, indices: array(Uint16Array, primitive.indices),
    positions: array(Float32Array, primitive.attributes.POSITION) });
  return writeGlb(at('c.glb'), gltf.json, gltf.buffers[0]);
}

function swap(array, a, b, count = 1) {
  const held = array.slice(a, a + count);
  array.copyWithin(a, b, b + count).set(held, b);
}

function renumber({ indices, positions }) {
  swap(positions, 0, 300, 3);
  indices.set(indices.map((i) => (i === 0 || i === 100 ? 100 - i : i)));
}

const drawnOf = ({ ranges }, instance) =>
  ranges.filter(([i]) => i === instance).reduce((sum, range) => sum + range[2], 0);

const stale = {
  'two triangles swapped': [({ indices }) => swap(indices, 0, 900, 3), /reordered or changed/],
  'a triangle flipped': [({ indices }) => swap(indices, 30, 31), /reordered or changed/],
  'a vertex moved': [({ positions }) => { positions[7] += 1e-6; }, /reordered or changed/],
  'a triangle dropped': [({ json, primitive }) => { json.accessors[primitive.indices].count -= 3; },
    /reordered or changed/],
  'another mesh named': [({ primitive }) => { primitive.extensions[EXTENSION].mesh = 1; },
    /reordered or changed/],
  'no such mesh': [({ primitive }) => { primitive.extensions[EXTENSION].mesh = 2 ** 32; },
    /no such mesh/],
  'a mesh that is no number': [({ primitive }) => { primitive.extensions[EXTENSION].mesh = '0'; },
    /must be a whole number/],
  'a material made double-sided': [({ json }) => { json.materials[0].doubleSided = true; },
    /doubleSided was changed/],
  'a morph target added': [({ primitive }) => { primitive.targets = [{ POSITION: 1 }]; },
    /skinned or morphed after/],
  'meshlets whose vertices were renumbered': [renumber, /renumbered/, '--preset', 'meshlets'],
};
for (const [name, [edit, cause, ...flags]] of Object.entries(stale)) {
  test(`${name}: that primitive alone is drawn whole, with a warning`, async () => {
    const file = await edited(edit, ...flags);
    const result = cull(file, '2,3,4', '--tests', 'frustum,backface,masks,exact');
    assert.ok(drawnOf(result, 0) >= 511);
    assert.ok(drawnOf(result, 1) < 400);
    assert.match(result.warnings, /c\.glb: meshes\[0\]\.primitives\[0\] is drawn whole/);
    assert.match(result.warnings, cause);
    const total = JSON.parse(backcull('inspect', file, '--json', '--html', `${file}.html`).stdout);
    assert.equal(total.uncullable.without_cull_data, drawnOf(result, 0));
    assert.equal(total.uncullable.deforming, 0);
    fails(['verify', file], /no longer fits/);
  });
}

const harmless = {
  'corners turned': ({ indices }) => indices.set([indices[1], indices[2], indices[0]]),
  'vertices renumbered': renumber,
  'zeros negated': ({ positions }) => positions.set(positions.map((x) => (x === 0 ? -x : x))),
  'a node moved': ({ json }) => { json.nodes[0].translation = [0, 0, 0.5]; },
};
for (const [name, edit] of Object.entries(harmless)) {
  test(`${name}: the cull data still holds`, async () => {
    const file = await edited(edit);
    const result = cull(file, '2,3,4');
    assert.equal(result.warnings, '');
    assert.ok(drawnOf(result, 0) < 400);
    backcull('verify', file, '--view-count', '10');
  });
}

const uncovering = {
  'moved': ({ json }) => { json.nodes[0].translation = [0, 0, 5]; },
  'removed': ({ json }) => json.scenes[0].nodes.shift(),
  'made see-through': ({ json }) => { json.materials[0].alphaMode = 'MASK'; },
  'reshaped': ({ positions }) => positions.fill(0, 0, 300),
  'animated': ({ json }) => {
    json.animations = [{ channels: [{ target: { node: 0, path: 'scale' } }] }];
  },
};
for (const [name, edit] of Object.entries(uncovering)) {
  test(`an occluder ${name}: baked visibility is left out`, { skip: !hasVisibility }, async () => {
    const file = await edited(edit, '--pvs', '--pvs-effort', '0.01');
    const result = cull(file, '2,3,4', '--tests', 'frustum,backface,pvs');
    assert.equal(result.counters.rejected_by_pvs, 0);
    assert.match(result.warnings, /the baked visibility is left out/);
  });
}

const refused = {
  'a flipped bit': [({ gltf }) => { gltf.slice(gltf.cullView)[200] ^= 1; }, /checksum is wrong/],
  'a short view': [({ gltf }) => { gltf.cullView.byteLength -= 64; }, /truncated/],
  'a shifted view': [({ gltf }) => { gltf.cullView.byteOffset -= 4; }, /not a \.bcull file/],
  'a later version': [({ gltf }) => { gltf.slice(gltf.cullView)[8] = 9; }, /newer version/],
  'a view of other data': [({ json }) => { json.extensions[EXTENSION].bufferView = 0; },
    /cannot be used/],
  'no such view': [({ json }) => { json.extensions[EXTENSION].bufferView = 99; }, /out of range/],
  'no object': [({ json }) => { json.extensions[EXTENSION] = []; }, /must be an object/],
};
for (const [name, [edit, cause]] of Object.entries(refused)) {
  test(`${name}: the file is refused, and can be baked again`, async () => {
    const file = await edited(edit);
    for (const words of [['inspect'], ['verify'], ['cull', '--eye', '1,2,3']]) {
      fails([...words, file], new RegExp(`c\\.glb: .*${cause.source}`));
    }
    bake(file, `${file}.glb`);
    backcull('verify', `${file}.glb`, '--view-count', '2');
  });
}

test('JSON that is nested without end is refused', () => {
  const at = newFolder();
  const text = fs.readFileSync(oneRing().save(at('a.gltf')), 'utf8');
  const nested = '['.repeat(1e5) + ']'.repeat(1e5);
  fs.writeFileSync(at('a.gltf'), text.replace('{', `{"extras":${nested},`));
  fails(['bake', at('a.gltf'), '-o', at('b.glb')], /a\.gltf: .*levels of nesting/);
});

const example = process.env.BACKCULL_TINYGLTF;

test('the tinygltf example draws what the command does', { skip: !example }, async () => {
  const edits = [() => {}, stale['two triangles swapped'][0], harmless['a node moved']];
  for (const edit of edits) {
    const file = await edited(edit);
    const { triangles_drawn: drawn, ranges, warnings } = cull(file, '2,3,9');
    const { stdout, stderr } = run(example, file, '2,3,9');
    assert.equal(stdout, `drew ${drawn} triangles in ${ranges.length} draws\n`);
    assert.equal(/reordered or changed/.test(stderr), warnings !== '');
  }
  for (const [edit] of [refused['a flipped bit'], refused['no such view']]) {
    const { stdout, stderr } = run(example, await edited(edit), '2,3,9');
    assert.equal(stdout, 'drew 1024 triangles in 2 draws\n');
    assert.match(stderr, /drawn whole/);
  }
});
