// The plugin culls skinned and morphed meshes while they play, and changes no pixel.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { describe, test } from 'node:test';

import { bake, gltfpack } from '../../tests/preprocess/export/support/run.js';
import { poseScenarios } from './page/pose_scenarios.js';
import { call, kinds, open, ties } from './support/browser.js';
import { model, modelPath } from './support/models.js';
import { rig, rigFile } from './support/rig.js';

const urlOf = (file) => `/models/${path.basename(file)}`;

function assertSame(t, { changed, covered, kept }) {
  t.diagnostic(`${changed} of ${covered} pixels changed; kept ${kept.toFixed(2)}`);
  assert.ok(covered > 30000, `${covered} pixels covered`);
  assert.ok(changed <= ties(covered), `${changed} pixels changed`);
}

for (const kind of kinds) {
  describe(kind, async () => {
    const page = await open();
    for (const [name, scenario] of Object.entries(poseScenarios)) {
      const { only, beforeBake, kept = 0.85, whole, warnings = 0 } = scenario;
      if (only?.test(kind) === false) continue;
      // Once a mesh has cull data its source matters little, so one renderer tries both.
      for (const inBrowser of beforeBake ? [true] : kind === kinds[0] ? [false, true] : [false]) {
        test(`${name}, baked ${inBrowser ? 'in the browser' : 'into the file'}`, async (t) => {
          page.complaints.length = 0;
          const url = urlOf(model(inBrowser ? 'rig.glb' : 'rig-baked.glb'));
          const result = await call(page, 'animation', 'run', kind, url, inBrowser, name);
          assertSame(t, result);
          assert.equal(page.complaints.length, warnings, page.complaints.join('\n'));
          if (whole) assert.equal(result.keptLater, 1);
          else assert.ok(result.kept <= kept, `kept ${result.kept}`);
        });
      }
    }

    test('a pose is prepared once for all passes, and only when it has changed', async () => {
      const counts = await call(page, 'animation', 'countPoses', kind, urlOf(model('rig.glb')));
      assert.deepEqual(counts, [2, 0, 1]);
    });
  });
}

/** Returns the share of triangles that was kept. */
async function play(t, kind, file, inBrowser, warnings = 0) {
  const page = await open();
  const result = await call(page, 'animation', 'runFile', kind, urlOf(file), inBrowser);
  await page.close();
  assertSame(t, result);
  const own = page.complaints.filter((text) => text.startsWith('backcull'));
  assert.equal(own.length, warnings, own.join('\n'));
  return result.kept;
}

test('a rig that is quantised and compressed is culled', async (t) => {
  const packed = gltfpack(model('rig.glb'), modelPath('rig-packed.glb'), '-cc');
  bake(packed, modelPath('rig-packed-baked.glb'), '--draw-cost', '0');
  assert.ok((await play(t, kinds[0], 'rig-packed-baked.glb', false)) < 0.85);
});

for (const kind of kinds.slice(0, 2)) {
  test(`a pose, baked visibility and meshlets in one file play in ${kind}`, async (t) => {
    const file = modelPath('together.glb');
    bake(
      '../tests/compat/0.2.0/model.glb',
      file,
      '--pvs',
      '--preset',
      'meshlets',
      '--sides=single',
    );
    const page = await open();
    const run = (pvs) => call(page, 'animation', 'runFile', kind, urlOf(file), false, { pvs });
    const [exact, pvs] = [await run(false), await run(true)];
    assertSame(t, exact);
    assertSame(t, pvs);
    assert.deepEqual(page.complaints, []);
    assert.ok(pvs.states.includes('on'), pvs.states.join());
    assert.ok(exact.kept < 1 && pvs.kept < exact.kept - 0.05, `kept ${pvs.kept} and ${exact.kept}`);
  });
}

test('a file with eight joints for a vertex is whole, until the four that are read are baked', async (t) => {
  const builder = rigFile();
  const { JOINTS_0, WEIGHTS_0 } = rig().shape;
  const halves = builder.accessor(
    WEIGHTS_0.map((weight) => weight / 2),
    'VEC4',
  );
  Object.assign(builder.json.meshes[0].primitives[0].attributes, {
    WEIGHTS_0: halves,
    WEIGHTS_1: halves,
    JOINTS_1: builder.accessor(
      JOINTS_0.map((joint) => (joint + 2) % 4),
      'VEC4',
      5121,
    ),
  });
  builder.json.scenes[0].nodes.splice(1, 1);
  bake(builder.save(modelPath('eight.glb')), modelPath('eight-baked.glb'), '--draw-cost', '0');
  assert.equal(await play(t, kinds[0], 'eight-baked.glb', false, 1), 1);
  assert.ok((await play(t, kinds[0], 'eight-baked.glb', true, 1)) < 0.85);
});

for (const name of [
  'BrainStem/BrainStem.gltf',
  'CesiumMan.glb',
  'Michelle.glb',
  'Soldier.glb',
  'facecap.glb',
]) {
  const source = path.join(process.env.BACKCULL_DATA, 'animated', name);
  const skip = !fs.existsSync(source) && 'there is no $BACKCULL_DATA';
  for (const kind of kinds.slice(0, 2)) {
    test(`${name} plays in ${kind}`, { skip }, async (t) => {
      bake(source, modelPath('playing.glb'), '--draw-cost', '0', '--sides', 'single');
      assert.ok((await play(t, kind, 'playing.glb', false)) < 0.85);
    });
  }
  test(`${name} plays after a bake in the browser`, { skip }, async (t) => {
    fs.cpSync(
      name.endsWith('.glb') ? source : path.dirname(source),
      modelPath(name.endsWith('.glb') ? name : ''),
      { recursive: true },
    );
    assert.ok((await play(t, kinds[0], name, true)) < 0.85);
  });
}
