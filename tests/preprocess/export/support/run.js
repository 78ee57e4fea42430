// Running the command and gltfpack, in a folder that goes when the tests end.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const root = fs.mkdtempSync(path.join(os.tmpdir(), 'backcull-'));
process.on('exit', () => fs.rmSync(root, { recursive: true }));

/** Returns a function from a name to its path in a new folder. */
export function newFolder() {
  const folder = fs.mkdtempSync(path.join(root, 'test-'));
  return (name = '') => path.join(folder, name);
}

export const filesIn = (folder) => fs.readdirSync(folder).sort();

export const run = (program, ...words) => spawnSync(program, words, { encoding: 'utf8' });

export function succeed(program, ...words) {
  const outcome = run(program, ...words);
  assert.equal(outcome.status, 0, `${words.join(' ')}\n${outcome.stdout}${outcome.stderr}`);
  return outcome;
}

export const backcull = (...words) => succeed(process.env.BACKCULL, ...words);

export function fails(words, message, status = 1) {
  const outcome = run(process.env.BACKCULL, ...words);
  assert.equal(outcome.status, status, `${words.join(' ')}\n${outcome.stdout}${outcome.stderr}`);
  assert.match(outcome.stderr, message);
}

/** Returns the JSON report on the model. */
export function bake(source, output, ...flags) {
  return JSON.parse(backcull('bake', source, '-o', output, '--json', ...flags).stdout).assets[0];
}

/** The one view's JSON report, with what was printed as `warnings`. */
export function cull(file, eye, ...flags) {
  const { stdout, stderr } =
    backcull('cull', file, `--eye=${eye}`, '--target', '0,0,0', '--json', ...flags);
  return { ...JSON.parse(stdout).views[0], warnings: stderr };
}

export function gltfpack(source, output, ...flags) {
  succeed(process.execPath, 'node_modules/gltfpack/cli.js', '-i', source, '-o', output, ...flags);
  return output;
}

export const hasVisibility = process.env.BACKCULL_HAS_VISIBILITY === '1';
