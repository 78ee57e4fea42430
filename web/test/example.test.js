// The example page, used as a visitor would.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { after, test } from 'node:test';
import { createServer } from 'vite';

import { Builder, oneRing, ring } from '../../tests/preprocess/export/support/build.js';
import { open } from './support/browser.js';
import { model, modelPath } from './support/models.js';

const server = await (
  await createServer({ root: 'example', logLevel: 'error', server: { port: 0, host: '127.0.0.1' } })
).listen();
after(() => server.close());
const page = await open(server.resolvedUrls.local[0]);
await page.setViewportSize({ width: 900, height: 560 });

const shows = (id, text) => page.locator(`#${id}`, { hasText: text }).waitFor();

async function drop(files) {
  await page.evaluate(
    (list) => {
      const dataTransfer = new DataTransfer();
      for (const [name, bytes] of list)
        dataTransfer.items.add(
          new File([Uint8Array.from(atob(bytes), (byte) => byte.charCodeAt(0))], name),
        );
      dispatchEvent(new DragEvent('drop', { dataTransfer }));
    },
    Object.entries(files).map(([name, bytes]) => [name, Buffer.from(bytes).toString('base64')]),
  );
}

test('it starts with a knot that it bakes, and culling can be switched', async () => {
  await shows('triangles', /\([3-5]\d%\)/);
  await page.uncheck('#enabled');
  await shows('triangles', '172,800 (100%)');
  await page.check('#enabled');
  await shows('draws', /^1$/);
  await shows('time', /^\d+\.\d ms$/);
});

test('a dropped file is shown by its name, with its baked visibility', async () => {
  await drop({ '<b>assembly.glb': fs.readFileSync(model('baked.glb')) });
  await shows('name', '<b>assembly.glb');
  await page.check('#pvs');
  await shows('state', /^on$/);
  await shows('triangles', /\([23]\d%\)/);
});

test('orbiting changes the count, unless the camera is frozen', async () => {
  const afterOrbit = async () => {
    await page.mouse.move(500, 300);
    await page.mouse.down();
    await page.mouse.move(600, 330);
    await page.mouse.up();
    await page.waitForTimeout(1500);
    return page.textContent('#triangles');
  };
  const first = await page.textContent('#triangles');
  const second = await afterOrbit();
  assert.notEqual(second, first);
  await page.check('#frozen');
  assert.equal(await afterOrbit(), second);
  if (process.env.BACKCULL_PICTURE) await page.screenshot({ path: process.env.BACKCULL_PICTURE });
});

test('an animated file plays, and is culled by its pose', async () => {
  await page.setInputFiles('#files', model('rig.glb'));
  await shows('name', 'rig.glb');
  await shows('triangles', /^[345],\d+ \([5-8]\d%\)/);
  const first = await page.textContent('#triangles');
  await page.locator('#triangles', { hasNotText: first }).waitFor();
});

test('a file with Draco is unpacked and baked', async () => {
  const builder = new Builder();
  const file = builder.place([await builder.dracoPrimitive(ring(64))]).save(modelPath('draco.glb'));
  await page.setInputFiles('#files', file);
  await shows('name', 'draco.glb');
  await shows('triangles', /^[345],\d+ \([4-6]\d%\)/);
  assert.deepEqual(page.complaints, []);
});

test('a file that cannot be shown is named, and the model stays', async () => {
  const gltf = fs.readFileSync(oneRing().save(modelPath('ring.gltf')));
  await drop({ 'notes.txt': 'text' });
  await shows('message', 'notes.txt is not a GLB');
  await drop({ 'broken.glb': 'glTF' });
  await shows('message', 'broken.glb: ');
  await drop({ 'ring.gltf': gltf });
  await shows('message', 'drop ring.bin together with it');
  await shows('name', 'draco.glb');
  await drop({ 'ring.bin': fs.readFileSync(modelPath('ring.bin')), 'ring.gltf': gltf });
  await shows('name', 'ring.gltf');
});
