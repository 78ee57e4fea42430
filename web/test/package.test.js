// The installed package as its users meet it: the docs' programs, Vite, a worker, and its types.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { build, createServer } from 'vite';

import { succeed } from '../../tests/preprocess/export/support/run.js';
import { open } from './support/browser.js';
import { model } from './support/models.js';
import { project, write } from './support/project.js';

/** The block of docs/web.md that is marked with this name. */
function fromDocs(name) {
  const page = fs.readFileSync('../docs/web.md', 'utf8');
  return page.split(`<!-- run as ${name} -->\n\`\`\`js\n`)[1].split('```')[0];
}

write(
  'app/index.html',
  '<link rel="icon" href="data:,"><script type="module" src="./main.js"></script>',
);
write('app/public/baked.glb', fs.readFileSync(model('baked.glb')));
write(
  'app/main.js',
  `
  import * as THREE from 'three';
  import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
  const scene = new THREE.Scene();
  const geometry = new THREE.SphereGeometry(1, 64, 64);
  const material = new THREE.MeshNormalMaterial();
  ${fromDocs('load.js')}
  ${fromDocs('bake.js')}
  const renderer = new THREE.WebGLRenderer();
  const camera = new THREE.PerspectiveCamera().translateZ(6);
  const count = (root) => [true, false].map((enabled) => {
    culler.enabled = enabled;
    renderer.render(root, camera);
    return renderer.info.render.triangles;
  });
  globalThis.result = [count(gltf.scene), count(mesh)];`,
);

async function assertCulls(page) {
  const result = await (await page.waitForFunction(() => globalThis.result)).jsonValue();
  assert.deepEqual(page.complaints, []);
  for (const [culled, whole] of result) assert.ok(culled < 0.7 * whole, `${culled} of ${whole}`);
}

function checkTypes(file) {
  const flags = '--ignoreConfig --strict --noEmit --module nodenext --target es2022'.split(' ');
  succeed('node_modules/.bin/tsc', ...flags, file);
}

const root = path.join(project, 'app');

test("the docs' lines work in Vite's server, with no configuration", async () => {
  const server = await (
    await createServer({
      root,
      configFile: false,
      logLevel: 'error',
      server: { port: 0, host: '127.0.0.1' },
    })
  ).listen();
  try {
    await assertCulls(await open(server.resolvedUrls.local[0]));
  } finally {
    await server.close();
  }
});

test("and in Vite's build, where the baker is a file of its own", async () => {
  const { output } = await build({ root, base: './', configFile: false, logLevel: 'error' });
  const scripts = output.filter(({ type }) => type === 'chunk');
  const withBaker = scripts.filter(({ moduleIds }) =>
    moduleIds.some((id) => id.endsWith('baker_code.js')),
  );
  assert.deepEqual(
    withBaker.map(({ isDynamicEntry }) => isDynamicEntry),
    [true],
  );
  await assertCulls(await open('app/dist/index.html'));
});

test("the docs' program for the runtime runs in Node.js", () => {
  const code = fromDocs('cull.js').replace('model.bcull', model('baked.bcull'));
  assert.match(succeed(process.execPath, write('cull.js', code)).stdout, /^shell: \d+ indices/m);
});

test("so do the docs' fragments", () => {
  const code = `
    import assert from 'node:assert/strict';
    import fs from 'node:fs';
    import { Asset, Pose, Scene, View } from 'backcull';
    const from = (z) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -1, -1, 0, 0, z - 0.2, z];
    const [leftClipFromWorld, rightClipFromWorld] = [from(5), from(6)];
    const worldFromObject = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
    const worldFromModel = worldFromObject;
    const view = new View().update(from(5));
    const asset = await Asset.open(fs.readFileSync('../tests/compat/0.2.0/pvs.bcull'));
    {
      const scene = new Scene(asset);
      ${fromDocs('union.js')}
      assert.ok(visible.count >= new Scene(asset).cullIndices(view).count && visible.count > 0);
    }
    {
      const [mesh] = asset.meshes;
      ${fromDocs('streaming.js')}
      assert.ok(scene.isHidden(tree) && !scene.contains(house[0]));
    }
    {
      const mesh = asset.meshes.find(({ hasPoseData }) => hasPoseData);
      const joints = Array(mesh.jointCount).fill(worldFromObject).flat();
      const { morphWeights } = mesh;
      ${fromDocs('pose.js')}
      assert.ok(ranges.count > 1);
    }
    const [positions, indices] = [[0, 0, 0, 1, 0, 0, 0, 1, 0], [0, 2, 1, 0, 1, 2]];
    ${fromDocs('baker.js')}
    assert.equal(mesh.cullIndices(view).count, 3);`;
  succeed(process.execPath, write('fragments.js', code));
});

test('a program that was written against release 0.2.0 prints what it did', () => {
  const folder = '../tests/compat/0.2.0';
  const program = write('compat.js', fs.readFileSync(`${folder}/program.js`));
  const expected = fs.readFileSync(`${folder}/program.js.txt`, 'utf8');
  assert.equal(succeed(process.execPath, program, folder).stdout, expected);
  checkTypes(write('compat.ts', fs.readFileSync(`${folder}/program.ts`)));
});

test('the runtime and the baker run in a worker, which can start another', async () => {
  write(
    'worker.js',
    `
    import { Asset, View } from '/node_modules/backcull/index.js';
    import { bakeMesh } from '/node_modules/backcull/baker/index.js';
    const { bytes } = await bakeMesh({ positions: [0, 0, 0, 1, 0, 0, 0, 1, 0] }, { worker: true });
    const [mesh] = (await Asset.open(bytes)).meshes;
    const matrix = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -1, -1, 0, 0, 2.8, 3];
    postMessage(['back', 'front'].map((cullFace) => mesh.cull(new View({ cullFace }).update(matrix)).count));`,
  );
  const counts = await (
    await open()
  ).evaluate(
    () =>
      new Promise((resolve, reject) => {
        Object.assign(new Worker('/worker.js', { type: 'module' }), {
          onmessage: ({ data }) => resolve(data),
          onerror: reject,
        });
      }),
  );
  assert.deepEqual(counts, [1, 0]);
});

test('the declarations check a strict program, and hide what is internal', () => {
  const file = write(
    'typed.ts',
    `
    import { Asset, type MeshRanges, Pose, Scene, View } from 'backcull';
    import { bakeMesh } from 'backcull/baker';
    import { Culler } from 'backcull/three';
    import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
    new GLTFLoader().register(new Culler({ pvs: true }).plugin);
    const asset = await Asset.open((await bakeMesh({ positions: [] }, { worker: true })).bytes);
    export const ranges: MeshRanges = asset.meshes[0].cull(new View({ tests: { masks: true } }));
    export const changed: boolean = new Scene(asset).cullIndices(new View()).changed;
    export const isSet: boolean = new Pose(asset.meshes[0]).set([], new Float32Array(1));
    await bakeMesh({ positions: [], deformation: { morphTargets: [[]] } });
    // @ts-expect-error There is no such face.
    new View({ cullFace: 'left' });
    // @ts-expect-error It is internal.
    asset.meshes[0].address;
    // @ts-expect-error Only open() makes one.
    new Asset();`,
  );
  checkTypes(file);
});
