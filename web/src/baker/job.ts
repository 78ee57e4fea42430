// One bake, on whichever thread runs this.
import { BackcullError, type ErrorCode, messageOf } from '../error.js';
import type { PackedGeometry } from '../geometry.js';
import { type CommonCalls, Instance } from '../wasm/instance.js';

interface BakerCalls extends CommonCalls {
  bake(geometry: number): number;
}

export interface BakedMesh {
  /** The cull data, for `Asset.open()`: one mesh, one instance and no geometry. */
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** Draw the input's triangle `triangleOrder[i]` in place i: ranges refer to this order. */
  readonly triangleOrder: Uint32Array<ArrayBuffer>;
  /** The input's indices in that order. */
  readonly indices: Uint32Array<ArrayBuffer>;
}

/** @internal */
export interface Job {
  readonly module: WebAssembly.Module;
  readonly geometry: PackedGeometry;
  /** As native/baker.cpp reads them. */
  readonly settings: readonly number[];
}

/** Errors lose their class and code on the way from a worker, so they travel as data. @internal */
export type Outcome = BakedMesh | { readonly code: ErrorCode; readonly message: string };

/** A module's memory never shrinks, so each bake has an instance of its own. @internal */
export async function runJob({ module, geometry, settings }: Job): Promise<Outcome> {
  try {
    const baker = await Instance.of<BakerCalls>(module);
    baker.numbers.set(settings);
    baker.callWith(geometry, (given) => baker.calls.bake(given));
    return {
      bytes: baker.array(Uint8Array, 1, 0),
      triangleOrder: baker.array(Uint32Array, 4, 2),
      indices: baker.array(Uint32Array, 4, 4),
    };
  } catch (error) {
    return {
      code: error instanceof BackcullError ? error.code : 'out_of_memory',
      message: messageOf(error),
    };
  }
}
