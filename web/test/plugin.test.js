// The plugin with files that are plain, packed, damaged or changed, and beside the rest of three.js.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';

import { writeGlb } from '../../tests/preprocess/export/support/build.js';
import { bake, gltfpack } from '../../tests/preprocess/export/support/run.js';
import { call, open } from './support/browser.js';
import { assembly, model, modelPath } from './support/models.js';

const kinds = ['WebGLRenderer', 'WebGPURenderer'];
const urlOf = (file) => `/models/${encodeURIComponent(path.basename(file))}`;

async function draw(file, settings = { pvs: true }) {
  const page = await open();
  const result = await call(page, 'stage', 'runFile', kinds[0], urlOf(file), settings);
  await page.close();
  assert.ok(result.covered > 1000);
  assert.ok(
    result.changed <= result.covered / 10000,
    `${result.changed} of ${result.covered} pixels changed`,
  );
  return { ...result, complaints: page.complaints };
}

/** A copy of the baked file, after `edit` has had its JSON, and a function from a view to its bytes. */
function tampered(edit) {
  const bytes = fs.readFileSync(model('baked.glb'));
  const end = 20 + bytes.readUInt32LE(12);
  const json = JSON.parse(bytes.toString('utf8', 20, end));
  const binary = bytes.subarray(end + 8);
  edit(json, (view) =>
    binary
      .subarray(json.bufferViews[view].byteOffset ?? 0)
      .subarray(0, json.bufferViews[view].byteLength),
  );
  return writeGlb(modelPath('tampered.glb'), json, binary);
}

test('a plain file loads as it always did, and the baker is not fetched', async () => {
  const page = await open();
  const describe = (withPlugin) =>
    call(page, 'plugin', 'describeLoaded', urlOf(model('plain.glb')), withPlugin);
  assert.deepEqual(await describe(true), await describe(false));
  await call(page, 'plugin', 'describeLoaded', urlOf(model('baked.glb')), true);
  assert.deepEqual(page.complaints, []);
  assert.deepEqual(
    page.requests.filter((url) => url.includes('/baker/')),
    [],
  );
});

test('a file that is quantised and compressed is culled', async () => {
  for (const flags of [['-cc'], ['-cc', '-vpn'], ['-cc', '-vpf', '-kn']]) {
    const packed = gltfpack(model('plain.glb'), modelPath('packed.glb'), ...flags);
    bake(packed, modelPath('packed-baked.glb'), '--pvs', '--draw-cost', '0');
    const { kept, states, complaints } = await draw('packed-baked.glb');
    assert.deepEqual([complaints, states[0]], [[], 'on'], flags.join(' '));
    assert.ok(kept < 0.45, `${kept}`);
  }
});

test('baked visibility holds in a .gltf file with two scenes, an animated part and a hidden one', async () => {
  const builder = assembly();
  builder.json.scenes.push({ nodes: [1, 2] });
  Object.assign(builder.json.nodes[3], builder.extend('KHR_node_visibility', { visible: false }));
  const sampler = {
    input: builder.accessor([0, 1], 'SCALAR'),
    output: builder.accessor([0, 0, 1, 0, 0, 2], 'VEC3'),
  };
  builder.add('animations', {
    samplers: [sampler],
    channels: [{ sampler: 0, target: { node: 2, path: 'translation' } }],
  });
  bake(
    builder.save(modelPath('lively.gltf')),
    modelPath('lively-baked.gltf'),
    '--pvs',
    '--draw-cost',
    '0',
  );
  const { kept, states, complaints } = await draw('lively-baked.gltf');
  assert.deepEqual([complaints, states[0]], [[], 'on']);
  assert.ok(kept < 0.45, `${kept}`);
});

test('a file that was baked for clockwise fronts is right', async () => {
  bake(
    model('plain.glb'),
    modelPath('clockwise.glb'),
    '--winding',
    'cw',
    '--pvs',
    '--pvs-effort',
    '0.1',
  );
  const { kept, states } = await draw('clockwise.glb');
  assert.ok(kept < 0.8, `${kept}`);
  assert.equal(states[0], 'other_side');
});

const extension = (owner) => owner.extensions.BACKCULL_clusters;
const primitiveOf = (json, mesh) => json.meshes[mesh].primitives[0];

for (const [name, edit, cause, allWhole] of [
  [
    'reordered triangles',
    (json, bytesOf) => {
      for (const mesh of [0, 1]) {
        const { bufferView } = json.accessors[primitiveOf(json, mesh).indices];
        const bytes = bytesOf(bufferView);
        bytes.set(Buffer.concat([bytes.subarray(600), bytes.subarray(0, 600)]));
      }
    },
    /"shell" is drawn whole.*reordered or changed/,
  ],
  [
    "another primitive's mesh",
    (json) => (extension(primitiveOf(json, 0)).mesh = 1),
    /"shell" is drawn whole.*number of triangles/,
  ],
  [
    'a mesh that is not there',
    (json) => (extension(primitiveOf(json, 0)).mesh = 'length'),
    /no such mesh/,
  ],
  [
    'a damaged byte',
    (json, bytesOf) => (bytesOf(extension(json).bufferView)[500] ^= 1),
    /checksum is wrong/,
    true,
  ],
  [
    'a view of something else',
    (json) => (extension(json).bufferView = 0),
    /not a \.bcull file/,
    true,
  ],
  ['no view', (json) => (json.extensions.BACKCULL_clusters = null), /names no buffer view/, true],
]) {
  test(`cull data with ${name} gives one warning, and the right picture`, async () => {
    const { kept, states, complaints } = await draw(tampered(edit));
    assert.equal(complaints.length, 1, complaints.join('\n'));
    assert.match(complaints[0], cause);
    assert.notEqual(states[0], 'on');
    assert.ok(allWhole ? kept === 1 : kept > 0.65 && kept < 1, `${kept}`);
  });
}

for (const [name, afterFirstFrame, warnings] of [
  ['moved vertices', true, 1],
  ['new indices', true, 1],
  ['reversed indices, not marked as changed', false, 1],
  ['the same arrays marked as changed', true, 0],
  ['arrays freed after their upload', false, 0],
]) {
  test(`a geometry with ${name} is drawn right`, async () => {
    const page = await open();
    const { changed, states } = await call(page, 'plugin', 'edited', name, afterFirstFrame);
    assert.equal(page.complaints.length, warnings, page.complaints.join('\n'));
    assert.deepEqual([changed, states[0]], [0, warnings ? 'moved' : 'on']);
  });
}

test('a geometry can be baked alone, and again after a change', async () => {
  const page = await open();
  const {
    triangles: [whole, one, changed, all],
    unchanged,
  } = await call(page, 'plugin', 'bakedAgain');
  assert.ok(
    one < 0.9 * whole && changed === whole && all < 0.8 * one,
    `${[whole, one, changed, all]}`,
  );
  assert.ok(unchanged);
  assert.match(
    page.complaints.join('\n'),
    /^backcull: a geometry is drawn whole until it is baked again: .*$/,
  );
});

test('a frozen camera goes on culling for where it was', async () => {
  const { changed, covered, triangles } = await call(await open(), 'plugin', 'frozen');
  assert.equal(triangles[0], triangles[1]);
  assert.ok(changed > covered / 2);
});

for (const kind of kinds) {
  test(`rays hit what ${kind} has culled`, async () => {
    const page = await open();
    const hits = await call(page, 'plugin', 'raycast', kind, true);
    assert.ok(hits.some(([name]) => name === 'core'));
    assert.deepEqual(hits, await call(page, 'plugin', 'raycast', kind, false));
  });
}

for (const kind of kinds) {
  test(`a draw of ${kind} that throws does not leave a geometry culled`, async () => {
    assert.deepEqual(await call(await open(), 'plugin', 'afterThrow', kind), [true, true, true]);
  });
}

for (const kind of kinds) {
  test(`${kind} culls no more often for an ArrayCamera than for one camera`, async () => {
    const page = await open();
    for (const pvs of [false, true]) {
      const one = await call(page, 'plugin', 'culls', kind, pvs, false);
      assert.ok(one.count > 0 && one.called);
      assert.deepEqual(await call(page, 'plugin', 'culls', kind, pvs, true), one);
    }
  });
}

test('the buffers of clones that have gone are used again, and freed with the geometries', async () => {
  const { first, last, disposed } = await call(await open(), 'plugin', 'clonesOnWebGpu');
  assert.ok(first > 5 && last <= 4 * first && disposed === 0, `${[first, last, disposed]}`);
});

test('a still camera uploads nothing, and disposing of the geometries frees every buffer', async () => {
  const { still, moving, made, deleted, attributes } = await call(
    await open(),
    'plugin',
    'buffers',
  );
  assert.ok(moving > 0 && made > 0);
  assert.deepEqual([still, deleted, attributes.sort()], [0, made, ['normal', 'position', 'uv']]);
});

test('an effect that swaps materials and callbacks is right', async () => {
  const { changed, kept, same } = await call(await open(), 'plugin', 'outlined');
  assert.ok(changed <= 3 && kept < 0.8 && same, `${changed} changed, ${kept} kept`);
});

const data = process.env.BACKCULL_DATA;
for (const name of [
  'meshes/2CylinderEngine.glb',
  'meshes/LittlestTokyo.glb',
  'gltf/NegativeScaleTest.glb',
  'gltf/SimpleInstancing.glb',
  'gltf/pirate-meshopt.glb',
  'gltf/BoxInterleaved.glb',
  'animated/CesiumMan.glb',
]) {
  const skip = !fs.existsSync(path.join(data, name)) && 'there is no $BACKCULL_DATA';
  test(`${name} is drawn right`, { skip }, async (t) => {
    bake(path.join(data, name), modelPath('real.glb'), '--draw-cost', '0');
    const { changed, covered, kept, complaints } = await draw('real.glb', {});
    t.diagnostic(`${changed} of ${covered} pixels changed; kept ${kept.toFixed(2)}`);
    assert.deepEqual(
      complaints.filter((text) => text.startsWith('backcull')),
      [],
    );
  });
}
