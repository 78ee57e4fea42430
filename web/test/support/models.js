// The tests' models, which the native command bakes.
import fs from 'node:fs';
import path from 'node:path';

import { Builder, ring } from '../../../tests/preprocess/export/support/build.js';
import { bake } from '../../../tests/preprocess/export/support/run.js';
import { project } from './project.js';
import { rigFile } from './rig.js';

export { ring };

export const modelPath = (name) => path.join(project, 'models', name);

/** A ring with a thinner one hidden inside it, and smaller ones of every kind around them. */
export function assembly() {
  const builder = new Builder();
  const material = (colour, more = {}, alpha = 1) =>
    builder.add('materials', {
      pbrMetallicRoughness: { baseColorFactor: [...colour, alpha], metallicFactor: 0 },
      ...more,
    });
  const part = (shape, ...look) => builder.primitive(shape, { material: material(...look) });
  const small = (name, x, y, z) => ({ name, translation: [x, y, z], scale: [0.4, 0.4, 0.4] });

  builder.place([part(ring(48, 0.4), [0.8, 0.8, 0.8])], { name: 'shell' });
  builder.place([part(ring(72, 0.25), [1, 0, 0])], { name: 'core' });
  builder.place([part(ring(28, 0.3), [0, 1, 0])], small('shared', 0, 0, 1));
  const mesh = builder.json.meshes.length - 1;
  for (const node of [
    { ...small('mirrored', 1, 1, -0.8), scale: [-0.4, 0.4, 0.5] },
    { ...small('turned', -1, 1, 0.8), rotation: [0.6, 0, 0, 0.8] },
  ]) {
    builder.json.scenes[0].nodes.push(builder.add('nodes', { mesh, ...node }));
  }
  builder.place(
    [part(ring(24, 0.2), [0, 0, 1], { doubleSided: true })],
    small('twoSided', -1, -1, 0.9),
  );
  builder.place(
    [part(ring(24, 0.35), [1, 1, 0], { alphaMode: 'BLEND' }, 0.5)],
    small('glass', 1, -1, 0.9),
  );
  const attributes = { TRANSLATION: builder.accessor([0, 0, 0, 3, 0, 0, 0, 3, 0.5], 'VEC3') };
  builder.place([part(ring(20, 0.2), [0, 1, 1]), part(ring(20, 0.1), [1, 0, 1])], {
    ...small('copies', -0.6, -0.6, -1),
    ...builder.extend('EXT_mesh_gpu_instancing', { attributes }),
  });
  return builder;
}

const recipes = {
  'plain.glb': (file) => assembly().save(file),
  'baked.glb': (file) => bake(model('plain.glb'), file, '--pvs', '--draw-cost', '0'),
  'baked.bcull': (file) => bake(model('plain.glb'), file, '--pvs', '--pvs-effort', '0.3'),
  'rig.glb': (file) => rigFile().save(file),
  'rig-baked.glb': (file) => bake(model('rig.glb'), file, '--draw-cost', '0'),
};

/** Makes it on first use, and returns its path. */
export function model(name) {
  const file = modelPath(name);
  if (!fs.existsSync(file)) recipes[name](file);
  return file;
}
