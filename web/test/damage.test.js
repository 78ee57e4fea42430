// A damaged file gives an error that names the cause, and the module goes on working.
import { xxhash3 } from 'hash-wasm';
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';

import { bake } from '../../tests/preprocess/export/support/run.js';
import { model, modelPath } from './support/models.js';
import { clipFromWorld, randomCamera, randomNumbers, trianglesOf } from './support/oracle.js';
import { load } from './support/project.js';

const { Asset, BackcullError, Scene, View } = await load('backcull');
const good = fs.readFileSync(model('baked.bcull'));
const view = new View({ tests: { pvs: true, masks: true } }).update(
  clipFromWorld(randomCamera(randomNumbers(5))).elements,
);
const witness = new Scene(await Asset.open(good));
const expected = trianglesOf(witness.cull(view));

function edited(bytes, edit) {
  const copy = Buffer.from(bytes);
  edit(copy);
  return copy;
}

/** Makes both checksums right again. */
async function sealed(bytes) {
  bytes.writeBigUInt64LE(BigInt(`0x${await xxhash3(bytes.subarray(64))}`), 48);
  bytes.writeBigUInt64LE(BigInt(`0x${await xxhash3(bytes.subarray(0, 56))}`), 56);
  return bytes;
}

const directoryOf = (bytes) => Number(bytes.readBigUInt64LE(24));
/** The offset of the first section with this tag. */
const sectionOf = (bytes, tag) =>
  Number(bytes.readBigUInt64LE(bytes.indexOf(tag, directoryOf(bytes)) + 24));

test('each kind of damage is named', async () => {
  const cases = [
    [new Uint8Array(0), 'truncated', /empty/],
    [good.subarray(0, 20), 'truncated', /header/],
    [good.subarray(0, 5000), 'truncated', /5000 of \d+ bytes/],
    [Buffer.from('<!doctype html><title>Not found</title>'), 'not_bcull', /not a \.bcull file/],
    [edited(good, (bytes) => (bytes[8] = 9)), 'newer_version', /format 9/],
    [edited(good, (bytes) => (bytes[999] ^= 1)), 'corrupt', /checksum/],
    [
      await sealed(edited(good, (bytes) => bytes.writeBigUInt64LE(2n ** 32n + 64n, 24))),
      'corrupt',
      /outside the file/,
    ],
    [
      await sealed(edited(good, (bytes) => bytes.writeBigUInt64LE(30n, 32))),
      'corrupt',
      /ends early/,
    ],
    [
      await sealed(edited(good, (bytes) => (bytes[directoryOf(bytes)] = 0))),
      'corrupt',
      /little-endian/,
    ],
  ];
  for (const [bytes, code, message] of cases) {
    await assert.rejects(
      Asset.open(bytes),
      (error) => error instanceof BackcullError && error instanceof Error,
    );
    await assert.rejects(Asset.open(bytes), { code, message });
  }
  assert.deepEqual(trianglesOf(witness.cull(view)), expected);
});

test('counts that would wrap around in 32 bits are refused', async () => {
  const file = modelPath('meshlets.bcull');
  bake(model('plain.glb'), file, '--preset', 'meshlets');
  const meshlets = fs.readFileSync(file);
  const first = sectionOf(meshlets, 'MLET');
  for (const edit of [
    (bytes) => bytes.writeUInt32LE(2 ** 32 - 1, first),
    (bytes) => bytes.writeUInt32LE(Math.ceil(2 ** 32 / 3), first + 12),
  ]) {
    await assert.rejects(
      Asset.open(await sealed(edited(meshlets, edit))),
      /a meshlet is out of place/,
    );
  }
});

test('files with random changes and right checksums are refused, or cull within their meshes', async () => {
  const file = modelPath('bare.bcull');
  bake(
    model('plain.glb'),
    file,
    '--pvs',
    '--pvs-effort',
    '0.05',
    '--no-geometry',
    '--mask-grid',
    '0',
  );
  const bare = fs.readFileSync(file);
  const random = randomNumbers(6);
  const below = (limit) => Math.floor(random() * limit);
  const words = [0, 1, 2 ** 29, 2 ** 30, 2 ** 31, 2 ** 32 - 1];
  let opened = 0;
  for (let i = 0; i < 4000; ++i) {
    const bytes = edited(bare, (copy) => {
      const from = i % 2 === 0 ? 64 : directoryOf(bare);
      const at = from + below(copy.length - 4 - from);
      if (i % 3 === 0) copy[at] ^= 1 << below(8);
      else copy.writeUInt32LE(words[below(words.length)], at);
    });
    const asset = await Asset.open(await sealed(bytes)).catch((error) =>
      assert.ok(error instanceof BackcullError, error),
    );
    if (!asset) continue;
    ++opened;
    for (const mesh of asset.meshes) {
      assert.ok(trianglesOf(mesh.cull(view)).every((triangle) => triangle < mesh.triangleCount));
    }
    const scene = asset.instances.length > 0 ? new Scene(asset) : null;
    scene?.cull(view);
    scene?.dispose();
    asset.dispose();
  }
  assert.ok(opened > 500 && opened < 3500, `${opened} opened`);
  assert.deepEqual(trianglesOf(witness.cull(view)), expected);
});

test('the files of every release open', async () => {
  const folder = '../tests/compat';
  const names = fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.bcull'));
  assert.ok(names.length > 0);
  for (const name of names) {
    const asset = await Asset.open(fs.readFileSync(`${folder}/${name}`));
    const placed = asset.instances.reduce((sum, { mesh }) => sum + mesh.triangleCount, 0);
    assert.equal(trianglesOf(new Scene(asset).cull(new View())).length, placed);
  }
});
