// The plugin changes no pixel, whatever is done to the model.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';

import { scenarios } from './page/scenarios.js';
import { call, isEarly, kinds, open, ties } from './support/browser.js';
import { model } from './support/models.js';

model('baked.glb');

if (isEarly) {
  test('this WebGPURenderer draws everything, with one warning', async () => {
    const page = await open();
    const { exact } = await call(page, 'stage', 'run', 'WebGPURenderer', 'nothing special');
    const warnings = page.complaints.filter((text) => text.includes('r187'));
    assert.deepEqual([exact.changed, exact.kept, warnings.length], [0, 1, 1]);
  });
}

for (const kind of kinds) {
  describe(kind, async () => {
    const page = await open();
    for (const [name, { only, kept = 1, keptOnly, whole, state }] of Object.entries(scenarios)) {
      if (only?.test(kind) === false) continue;
      test(name, async (t) => {
        page.complaints.length = 0;
        const { exact, pvs } = await call(page, 'stage', 'run', kind, name);
        t.diagnostic(
          `${exact.changed} and ${pvs.changed} of ${exact.covered} pixels changed; kept ${exact.kept.toFixed(2)} and ${pvs.kept.toFixed(2)}`,
        );
        assert.deepEqual(page.complaints, []);
        assert.ok(exact.covered > 3000);
        assert.ok(exact.changed <= ties(exact.covered), `${exact.changed} pixels changed`);
        assert.ok(pvs.changed <= ties(pvs.covered), `${pvs.changed} pixels changed with pvs`);
        if (whole) assert.deepEqual([exact.kept, pvs.kept], [1, 1]);
        if (keptOnly?.test(kind) !== false) assert.ok(exact.kept <= kept, `kept ${exact.kept}`);
        if (state) assert.deepEqual(new Set(pvs.states), new Set([state]));
        if (state === 'on' && kept < 1)
          assert.ok(pvs.kept < exact.kept - 0.05, `kept ${pvs.kept} with pvs`);
      });
    }
  });
}
