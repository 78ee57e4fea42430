// Every glTF file among the real models.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';

import { bakeAndCompare } from './support/compare.js';
import { bake, newFolder } from './support/run.js';

const data = process.env.BACKCULL_DATA || '../../../../shared';

function gltfFilesIn(folder) {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const file = path.resolve(folder, entry.name);
    if (entry.isDirectory()) return gltfFilesIn(file);
    return /\.(glb|gltf)$/.test(file) ? [file] : [];
  });
}

if (!fs.existsSync(path.join(data, 'gltf'))) process.exit(77);

for (const source of gltfFilesIn(data)) {
  test(path.relative(data, source), async () => {
    const at = newFolder();
    const { report } = await bakeAndCompare(source, at(`baked${path.extname(source)}`));
    const plain = bake(source, at('baked.bcull'));
    assert.equal(report.instances, plain.instances);
    assert.ok(report.expected_share >= plain.expected_share - 0.01);
    assert.ok(report.expected_vertex_work <= plain.expected_vertex_work + 0.01);
  });
}
