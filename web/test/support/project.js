// The folder in which scripts/test-web has installed the package.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

export const project = process.env.BACKCULL_PROJECT;

export function write(name, contents) {
  const file = path.join(project, name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, contents);
  return file;
}

/** Imports a package as a module of that project would. */
export function load(name) {
  const file = write(`imports/${name.replace(/\W/g, '_')}.js`, `export * from '${name}';`);
  return import(pathToFileURL(file));
}
