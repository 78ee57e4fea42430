// Baked visibility, poses, meshlets and both outputs, together. The model has a still ring that
// hides another, a blended and a double-sided one, and last one that is skinned and morphed.
import assert from 'node:assert/strict';
import { test } from 'node:test';

import { bakeAndCompare } from './support/compare.js';
import { backcull, bake, cull, hasVisibility, newFolder } from './support/run.js';

const [MODEL, POSE] = ['model.glb', 'pose.json'].map((name) => `../../compat/0.2.0/${name}`);
const [CORE, BODY] = [1, 4];
const EYE = [1, 2, 6];

const rangesOf = ({ ranges }, instance) => ranges.filter(([own]) => own === instance);
const keptOf = (view, instance) =>
  rangesOf(view, instance).reduce((sum, [, , count]) => sum + count, 0);

const SETTINGS = [
  ['--draw-cost', '0'],
  ['--preset', 'meshlets', '--max-triangles', '16'],
  ['--position-tolerance', '0.0001', '--draw-cost', '0', '--gpu-clusters'],
];

for (const settings of SETTINGS) {
  for (const format of ['glb', 'bcull']) {
    test(`${settings.join(' ')} with a pose and baked visibility, as .${format}`, async () => {
      const file = newFolder()(`baked.${format}`);
      const flags = [...settings, ...(hasVisibility ? ['--pvs', '--pvs-effort', '0.1'] : [])];
      if (format === 'glb') {
        await bakeAndCompare(MODEL, file, ...flags);
      } else {
        bake(MODEL, file, ...flags);
        backcull('verify', file, '--view-count', '4');
      }

      const exact = cull(file, EYE, '--pose', POSE);
      assert.equal(keptOf(cull(file, EYE), BODY), 800);
      assert.ok(keptOf(exact, BODY) > 300 && keptOf(exact, BODY) < 800, `${keptOf(exact, BODY)}`);
      if (!hasVisibility) return;

      const all = cull(file, EYE, '--pose', POSE, '--tests', 'frustum,backface,pvs');
      assert.equal(all.pvs, 'on');
      assert.ok(keptOf(exact, CORE) > 200);
      assert.equal(keptOf(all, CORE), 0);
      assert.deepEqual(rangesOf(all, BODY), rangesOf(exact, BODY));
    });
  }
}
