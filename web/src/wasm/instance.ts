// Running one of the two WebAssembly modules. native/calls.hpp is the other side.
import { BackcullError, type ErrorCode, messageOf } from '../error.js';
import type { PackedGeometry } from '../geometry.js';

export interface CommonCalls {
  readonly memory: WebAssembly.Memory;
  _initialize(): void;
  numbersAddress(): number;
  allocate(size: number): number;
  release(address: number): void;
}

/** By the values of `ErrorCode` in result.hpp. */
const errorCodes: Partial<Record<number, ErrorCode>> = {
  2: 'not_bcull',
  3: 'newer_version',
  4: 'truncated',
  5: 'corrupt',
  6: 'out_of_memory',
  10: 'mismatch',
};

const numberCount = 128;
const geometryWords = 13;
/** The memory ends here, so that its addresses are never negative in JavaScript. */
const mostBytes = 2 ** 31;

/** `packed` is the module, gzipped and in base64. */
export async function compile(packed: string): Promise<WebAssembly.Module> {
  try {
    const gzipped = new Blob([Uint8Array.from(atob(packed), (byte) => byte.charCodeAt(0))]);
    const code = new Response(gzipped.stream().pipeThrough(new DecompressionStream('gzip')));
    return await WebAssembly.compile(await code.arrayBuffer());
  } catch (cause) {
    const needs = 'backcull needs WebAssembly with SIMD and exceptions';
    throw new BackcullError('unsupported', `${needs}: ${messageOf(cause)}`, { cause });
  }
}

export class Instance<Calls extends CommonCalls> {
  /** These two are replaced whenever the memory grows, so read them after a call. */
  buffer!: ArrayBuffer;
  numbers!: Float64Array;

  private constructor(readonly calls: Calls) {}

  static async of<Calls extends CommonCalls>(module: WebAssembly.Module): Promise<Instance<Calls>> {
    let grown = (): void => undefined;
    const { exports } = await WebAssembly.instantiate(module, {
      env: {
        emscripten_notify_memory_growth: () => {
          grown();
        },
      },
      // The C++ library asks for the time and the environment, and does without them.
      wasi_snapshot_preview1: new Proxy({}, { get: () => () => 0 }),
    });
    const instance = new Instance(exports as unknown as Calls);
    grown = () => {
      instance.buffer = instance.calls.memory.buffer;
      instance.numbers = new Float64Array(
        instance.buffer,
        instance.calls.numbersAddress(),
        numberCount,
      );
    };
    grown();
    instance.calls._initialize();
    return instance;
  }

  /** Passes on what a call returned, unless that is 0: then it throws the call's error. */
  check(result: number): number {
    if (result !== 0) return result;
    throw new BackcullError(errorCodes[this.numbers[0]] ?? 'invalid_argument', this.text(1));
  }

  /** A copy of the array whose address and length are at this place in `numbers`. */
  array<T>(type: new (buffer: ArrayBuffer) => T, elementSize: number, at: number): T {
    const address = this.numbers[at];
    return new type(this.buffer.slice(address, address + elementSize * this.numbers[at + 1]));
  }

  text(at: number): string {
    return new TextDecoder().decode(this.array(Uint8Array, 1, at));
  }

  /** Returns the address of a copy, which must be released. */
  copyIn({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const address = byteLength < mostBytes ? this.calls.allocate(byteLength) : 0;
    if (address === 0) throw new BackcullError('out_of_memory', 'out of memory');
    if (byteLength > 0) {
      new Uint8Array(this.buffer, address).set(new Uint8Array(buffer, byteOffset, byteLength));
    }
    return address;
  }

  /** Makes a call that may fail, with the address of a copy: a `GivenGeometry` of native/. */
  callWith(
    { positions, indices, deformation }: PackedGeometry,
    call: (geometry: number) => number,
  ): void {
    const copies: number[] = [];
    const copy = (array: ArrayBufferView): number => copies[copies.push(this.copyIn(array)) - 1];
    const give = (array: Float32Array | Uint32Array | Uint16Array): number[] => [
      copy(array),
      array.length,
    ];
    try {
      const words = new Uint32Array(geometryWords);
      words.set([positions, indices].flatMap(give));
      if (deformation) {
        const { jointIndices, weights, morphTargets, influences, jointCount } = deformation;
        const targets = [copy(Uint32Array.from(morphTargets.flatMap(give))), morphTargets.length];
        words.set(
          [...give(jointIndices), ...give(weights), ...targets, influences, jointCount, 1],
          4,
        );
      }
      this.check(call(copy(words)));
    } finally {
      for (const address of copies) this.calls.release(address);
    }
  }
}
