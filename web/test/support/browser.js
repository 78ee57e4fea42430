// Pages in headless Chromium, served from the project's folder with no bundler.
import { buildSync } from 'esbuild';
import fs from 'node:fs';
import path from 'node:path';
import { after } from 'node:test';

import { load, project, write } from './project.js';

// Node.js 20 does not run TypeScript.
const outfile = path.resolve('node_modules/.cache/browser.mjs');
buildSync({ entryPoints: ['bench/browser.ts'], outfile, format: 'esm' });
const { launch, serve } = await import(outfile);

const site = await serve(project);
const browser = await launch();
after(async () => {
  await browser.close();
  site.close();
});

const imports = {
  backcull: '/node_modules/backcull/index.js',
  'backcull/baker': '/node_modules/backcull/baker/index.js',
  'backcull/three': '/node_modules/backcull/three/index.js',
  three: '/node_modules/three/build/three.module.js',
  'three/webgpu': '/node_modules/three/build/three.webgpu.js',
  'three/addons/': '/node_modules/three/examples/jsm/',
};
write(
  'blank.html',
  `<link rel="icon" href="data:,"><script type="importmap">${JSON.stringify({ imports })}</script><body>`,
);
fs.cpSync('test/page', path.join(project, 'page'), { recursive: true });

/** A back face that is under a grid step high can be turned over: see docs/example.md. */
export const ties = (covered) => covered / 10000;

export const isEarly = parseInt((await load('three')).REVISION) < 187;
/** The renderers that the plugin culls for, in this version of three.js. */
export const kinds = [
  'WebGLRenderer',
  ...(isEarly ? [] : ['WebGPURenderer', 'WebGPURenderer on WebGL']),
];

/** The page's `complaints` are its warnings and errors, and `requests` what it has fetched. */
export async function open(address = 'blank.html') {
  const page = Object.assign(await browser.newPage(), { complaints: [], requests: [] });
  page.on('console', (message) => {
    const isComplaint = ['warning', 'error'].includes(message.type());
    if (isComplaint && !/GPU stall due to ReadPixels/.test(message.text()))
      page.complaints.push(message.text());
  });
  page.on('pageerror', (error) => page.complaints.push(error.stack));
  page.on('request', (request) => page.requests.push(request.url()));
  await page.goto(new URL(address, site.url).href);
  return page;
}

/** Calls a function that a module of test/page exports. */
export function call(page, module, name, ...parameters) {
  return page.evaluate(
    async ([module, name, parameters]) => (await import(`/page/${module}.js`))[name](...parameters),
    [module, name, parameters],
  );
}
