// Workers, in browsers and in Node.js.
import { BackcullError } from '../error.js';

interface Port {
  postMessage(message: unknown): void;
  once(event: 'message' | 'error', listener: (value: never) => void): void;
}

interface NodeThreads {
  readonly Worker: new (code: string, options: { eval: true }) => Port & { terminate(): unknown };
  readonly parentPort: Port | null;
}

/** Got without an import, which a bundler would try to follow. */
function nodeThreads(): NodeThreads | undefined {
  const { process } = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  return 'importScripts' in globalThis || 'Worker' in globalThis
    ? undefined
    : (process?.getBuiltinModule?.('node:worker_threads') as NodeThreads | undefined);
}

/** Starts a worker from its code, sends it `question`, and ends it after its answer. */
export async function ask<Answer>(
  code: string,
  question: unknown,
  signal: AbortSignal | undefined,
): Promise<Answer> {
  const node = nodeThreads();
  const url = node ? '' : URL.createObjectURL(new Blob([code], { type: 'text/javascript' }));
  const worker = node ? new node.Worker(code, { eval: true }) : new Worker(url);
  const ended = new AbortController();
  try {
    return await new Promise<Answer>((resolve, reject) => {
      signal?.addEventListener(
        'abort',
        () => {
          reject(signal.reason as Error);
        },
        { signal: ended.signal },
      );
      if ('once' in worker) {
        worker.once('message', resolve);
        worker.once('error', reject);
      } else {
        worker.onmessage = ({ data }: MessageEvent<Answer>) => {
          resolve(data);
        };
        worker.onerror = worker.onmessageerror = () => {
          reject(
            new BackcullError(
              'unsupported',
              "the baker's worker did not start: the page must allow workers from blob: URLs",
            ),
          );
        };
      }
      worker.postMessage(question);
    });
  } finally {
    ended.abort();
    worker.terminate();
    if (!node) URL.revokeObjectURL(url);
  }
}

/** The worker's side of ask(). */
export function answer(reply: (question: never) => Promise<unknown>): void {
  const port = nodeThreads()?.parentPort;
  const onQuestion = (question: never): void => {
    void reply(question).then((message) => {
      (port ?? self).postMessage(message);
    });
  };
  if (port) port.once('message', onQuestion);
  else
    self.onmessage = ({ data }) => {
      onQuestion(data as never);
    };
}
