// Headless Chromium on a folder of files, for the benchmarks and the tests.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { type Browser, chromium } from 'playwright-core';

export interface Site {
  readonly url: string;
  close(): void;
}

const types: Partial<Record<string, string>> = { '.html': 'text/html', '.js': 'text/javascript' };

export async function serve(folder: string): Promise<Site> {
  const server = http.createServer((request, response) => {
    const name = path.normalize(
      decodeURIComponent(new URL(request.url ?? '/', 'http://localhost').pathname),
    );
    fs.readFile(path.join(folder, name), (error, bytes) => {
      // An isolated page has a finer clock.
      response.writeHead(error ? 404 : 200, {
        'content-type': types[path.extname(name)] ?? 'application/octet-stream',
        'cross-origin-opener-policy': 'same-origin',
        'cross-origin-embedder-policy': 'require-corp',
      });
      response.end(bytes);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () => {
      server.close().closeAllConnections();
    },
  };
}

/** The one that $CHROMIUM names, or that is on the PATH. It draws with SwiftShader. */
export function launch(): Promise<Browser> {
  return chromium.launch({
    executablePath:
      process.env.CHROMIUM ??
      execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim(),
    args: [
      '--use-angle=swiftshader',
      '--enable-unsafe-swiftshader',
      '--enable-unsafe-webgpu',
      '--disable-quic',
      '--js-flags=--expose-gc',
    ],
  });
}
