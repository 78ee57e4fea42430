// What must hold between any source and its baked copy.
import Ajv from 'ajv/dist/2020.js';
import validator from 'gltf-validator';
import assert from 'node:assert/strict';
import fs from 'node:fs';

import { DRACO, EXTENSION, extensionOf, follow, primitivesOf, readGltf } from './read.js';
import { backcull, bake } from './run.js';

const ajv = new Ajv({ strict: false });
// These two stand in for those of glTF itself.
ajv.addSchema({ type: 'object' }, 'glTFProperty.schema.json');
ajv.addSchema({ type: 'integer', minimum: 0 }, 'glTFid.schema.json');
export const [fitsRootSchema, fitsPrimitiveSchema] = ['glTF', 'mesh.primitive'].map((owner) =>
  ajv.compile(JSON.parse(
    fs.readFileSync(`../../../docs/${EXTENSION}/schema/${owner}.${EXTENSION}.schema.json`))));

/** How often Khronos's validator finds each kind of error. */
async function errorsIn(file) {
  const { issues } = await validator.validateBytes(new Uint8Array(fs.readFileSync(file)), {
    maxIssues: 0,
    externalResourceFunction: async (uri) => new Uint8Array(fs.readFileSync(follow(file, uri))),
  });
  const counts = {};
  for (const { code, severity } of issues.messages) {
    if (severity === 0) counts[code] = (counts[code] || 0) + 1;
  }
  return counts;
}

const isRelative = (uri) => !/^([a-z]+:|\/)/.test(uri);

/** The JSON without what a bake may change, and with each relative URI as a path. */
function lasting({ file, json }) {
  const copy = JSON.parse(JSON.stringify(json), (key, value) => {
    if (key === EXTENSION || key === DRACO) return undefined;
    if (key === 'extensions' && Object.keys(value).length === 0) return undefined;
    return value;
  });
  for (const list of ['extensionsUsed', 'extensionsRequired']) {
    copy[list] = (copy[list] || []).filter((name) => name !== EXTENSION && name !== DRACO);
  }
  for (const primitive of primitivesOf(copy)) {
    if (primitive.mode < 4) continue;
    delete primitive.indices;
    delete primitive.mode;
    primitive.attributes = Object.keys(primitive.attributes).sort();
  }
  return JSON.parse(JSON.stringify({ ...copy, buffers: 0, bufferViews: 0, accessors: 0 }),
    (key, value) =>
      (/^(uri|schemaUri)$/.test(key) && isRelative(value) ? follow(file, value) : value));
}

function assertSameTriangles(before, after) {
  const baked = primitivesOf(after.json);
  primitivesOf(before.json).forEach((primitive, i) => {
    if (primitive.mode < 4) {
      assert.deepEqual(after.vertices(baked[i]), before.vertices(primitive));
      assert.deepEqual(after.indices(baked[i]), before.indices(primitive));
      return;
    }
    const names = extensionOf(primitive, DRACO) && ['POSITION', 'TEXCOORD_0'];
    const same = (a, b) => a.length === b.length && a.sort().join() === b.sort().join();
    assert.ok(same(after.triangles(baked[i], names), before.triangles(primitive, names)),
      `primitive ${i} has other triangles`);
    assert.ok(names || same(after.vertices(baked[i]), before.vertices(primitive)),
      `primitive ${i} has other vertices`);
  });
}

/** Accessors and views that hold no triangles keep their indices and their bytes. */
function assertSameOtherData(before, after) {
  const primitives = primitivesOf(before.json);
  const geometry = new Set(primitives.flatMap(({ indices, attributes, targets = [] }) =>
    [indices, ...[attributes, ...targets].flatMap(Object.values)]));
  before.json.accessors.forEach((accessor, i) => {
    if (geometry.has(i)) return;
    assert.deepEqual(after.json.accessors[i], accessor);
    const bytes = (gltf) => Buffer.concat(gltf.elements(accessor));
    assert.ok(bytes(after).equals(bytes(before)), `accessor ${i} has changed`);
  });
  const taken = new Set([...before.json.accessors, extensionOf(before.json, EXTENSION),
    ...primitives.map((primitive) => extensionOf(primitive, DRACO))]
    .map((owner) => owner && owner.bufferView));
  before.json.bufferViews.forEach((_, i) => {
    assert.ok(taken.has(i) || after.view(i).equals(before.view(i)), `view ${i} has changed`);
  });
}

/** Bakes, checks all that must hold, and returns both files and the report. */
export async function bakeAndCompare(source, output, ...flags) {
  const report = bake(source, output, ...flags);
  const [before, after] = [await readGltf(source), await readGltf(output)];
  assert.deepEqual(lasting(after), lasting(before));
  assertSameTriangles(before, after);
  assertSameOtherData(before, after);

  const known = await errorsIn(source);
  for (const [code, count] of Object.entries(await errorsIn(output))) {
    assert.ok(count <= (known[code] || 0), `${output} has the new error ${code}`);
  }
  assert.ok(after.json.extensionsUsed.includes(EXTENSION));
  assert.ok(!(after.json.extensionsRequired || []).includes(EXTENSION));
  assert.ok(fitsRootSchema(extensionOf(after.json, EXTENSION)));
  for (const extension of primitivesOf(after.json).map((one) => extensionOf(one, EXTENSION))) {
    assert.ok(!extension || fitsPrimitiveSchema(extension));
  }
  backcull('verify', output, '--view-count', '4');
  return { before, after, report };
}
