// Workers, in browsers and in Node.js.
import { BackcullError } from '../error.js';

interface Port {
  postMessage(message: unknown): void;
  on(event: 'message' | 'error', listener: (value: never) => void): void;
}

interface NodeWorker extends Port {
  terminate(): unknown;
  ref(): void;
  unref(): void;
}

interface NodeThreads {
  readonly Worker: new (code: string, options: { eval: true }) => NodeWorker;
  readonly parentPort: Port | null;
}

/** A model of many meshes is baked by one worker, which waits this long for the next. */
const idleMilliseconds = 1000;

/** Got without an import, which a bundler would try to follow. */
function nodeThreads(): NodeThreads | undefined {
  const { process } = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  return 'importScripts' in globalThis || 'Worker' in globalThis
    ? undefined
    : (process?.getBuiltinModule?.('node:worker_threads') as NodeThreads | undefined);
}

/** A worker that answers one question at a time. */
class Helper {
  static idle: Helper | null = null;

  private readonly worker: Worker | NodeWorker;
  private readonly url: string | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private pending: { resolve(answer: never): void; reject(error: unknown): void } | undefined;

  constructor(code: string) {
    const node = nodeThreads();
    if (node) {
      this.worker = new node.Worker(code, { eval: true });
      this.worker.on('message', (answer) => this.pending?.resolve(answer));
      this.worker.on('error', (error) => this.pending?.reject(error));
      return;
    }
    this.url = URL.createObjectURL(new Blob([code], { type: 'text/javascript' }));
    this.worker = new Worker(this.url);
    this.worker.onmessage = ({ data }) => this.pending?.resolve(data as never);
    this.worker.onerror = this.worker.onmessageerror = () =>
      this.pending?.reject(
        new BackcullError(
          'unsupported',
          "the baker's worker did not start: the page must allow workers from blob: URLs",
        ),
      );
  }

  async ask<Answer>(question: unknown, signal: AbortSignal | undefined): Promise<Answer> {
    const abort = (): void => this.pending?.reject(signal?.reason);
    clearTimeout(this.timer);
    if ('ref' in this.worker) this.worker.ref();
    signal?.addEventListener('abort', abort);
    try {
      const answer = await new Promise<Answer>((resolve, reject) => {
        this.pending = { resolve, reject };
        this.worker.postMessage(question);
      });
      this.rest();
      return answer;
    } catch (error) {
      this.end();
      throw error;
    } finally {
      signal?.removeEventListener('abort', abort);
    }
  }

  private rest(): void {
    Helper.idle?.end();
    Helper.idle = this;
    this.timer = setTimeout(() => {
      this.end();
    }, idleMilliseconds);
    // Neither keeps Node.js from exiting.
    if ('unref' in this.worker) this.worker.unref();
    (this.timer as { unref?(): void }).unref?.();
  }

  private end(): void {
    if (Helper.idle === this) Helper.idle = null;
    clearTimeout(this.timer);
    this.worker.terminate();
    if (this.url) URL.revokeObjectURL(this.url);
  }
}

/** Sends `question` to a worker that runs `code`, which must be the same in every call. */
export function ask<Answer>(
  code: string,
  question: unknown,
  signal: AbortSignal | undefined,
): Promise<Answer> {
  const helper = Helper.idle ?? new Helper(code);
  Helper.idle = null;
  return helper.ask(question, signal);
}

/** The worker's side of ask(). */
export function answer(reply: (question: never) => Promise<unknown>): void {
  const port = nodeThreads()?.parentPort;
  const onQuestion = (question: never): void => {
    void reply(question).then((message) => {
      (port ?? self).postMessage(message);
    });
  };
  if (port) port.on('message', onQuestion);
  else
    self.onmessage = ({ data }) => {
      onQuestion(data as never);
    };
}
