// Measures the built package in headless Chromium, and prints the figures as JSON.
// Usage: node main.mjs BACKCULL PACKAGE FOLDER [--speed MODEL]... [--frames MODEL]...
// FOLDER has page.js, and takes the baked models. A bake that is up to date is not repeated.
import { Asset } from 'backcull';
import { buildSync } from 'esbuild';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { gzipSync } from 'node:zlib';
import type { Page } from 'playwright-core';
import { REVISION } from 'three';

import { launch, serve } from './browser.js';
import { plainGltf } from './plain_gltf.js';

const {
  positionals: [backcull, packageFolder, folder],
  values,
} = parseArgs({
  allowPositionals: true,
  options: {
    speed: { type: 'string', multiple: true, default: [] },
    frames: { type: 'string', multiple: true, default: [] },
  },
});

function bake(model: string, name: string, ...flags: string[]): string {
  execFileSync(
    backcull,
    ['bake', model, '-o', path.join(folder, name), '--sides', 'single', ...flags],
    { stdio: 'pipe' },
  );
  return name;
}

/** Of an entry and all that it imports at once, as a bundler would serve them. */
function gzippedSize(entry: string): number {
  const { outputFiles } = buildSync({
    entryPoints: [path.join(packageFolder, entry)],
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    external: ['three', '../baker/index.js'],
  });
  return gzipSync(outputFiles[0].contents).length;
}

const site = await serve(folder);
const browser = await launch();
fs.writeFileSync(path.join(folder, 'index.html'), '<script type="module" src="page.js"></script>');

/** Each model has a page of its own, so that it is not timed with code compiled for another. */
async function rows(
  models: string[],
  measure: (page: Page, model: string, name: string) => Promise<object>,
): Promise<object[]> {
  const results = [];
  for (const model of models) {
    const { name } = path.parse(model);
    const page = await browser.newPage();
    page.on('console', (message) => {
      if (message.text().startsWith('backcull')) console.error(message.text());
    });
    await page.goto(`${site.url}index.html`);
    results.push({ model: name, ...(await measure(page, model, name)) });
    await page.close();
  }
  return results;
}

try {
  const speed = await rows(values.speed, (page, model, name) => {
    const urls = [
      bake(model, `${name}.bcull`),
      bake(model, `${name}-compacted.bcull`, '--draw-cost', '0'),
    ] as const;
    return page.evaluate((urls) => bench.measureCullSpeed(...urls), urls);
  });
  const frames = await rows(values.frames, async (page, model, name) => {
    const survey = bake(
      model,
      `${name}-survey.bcull`,
      '--rest-pose',
      '--pvs',
      '--pvs-effort',
      '0.01',
    );
    const plain = path.join(folder, `${name}.glb`);
    fs.writeFileSync(
      plain,
      await plainGltf(await Asset.open(fs.readFileSync(path.join(folder, survey)))),
    );
    const urls = [
      `${name}.glb`,
      bake(plain, `${name}-exact.glb`, '--draw-cost', '0'),
      bake(plain, `${name}-pvs.glb`, '--draw-cost', '0', '--pvs'),
    ] as const;
    return page.evaluate((urls) => bench.measureFrames(...urls), urls);
  });
  const sizes = {
    runtime: gzippedSize('index.js'),
    three: gzippedSize('three/index.js'),
    baker: gzippedSize('baker/index.js'),
  };
  console.log(
    JSON.stringify({ chromium: browser.version(), three: REVISION, sizes, speed, frames }),
  );
} finally {
  await browser.close();
  site.close();
}
