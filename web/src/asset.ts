import { requireArgument } from './error.js';
import { type Box, boxAt, Mesh } from './mesh.js';
import { Handle, loadRuntime, type Runtime } from './wasm/runtime.js';

/** A mesh somewhere in the world. */
export interface Placement {
  readonly mesh: Mesh;
  /** An affine transform, column by column. */
  readonly worldFromObject: ArrayLike<number>;
}

/** One placement that was baked. */
export interface Instance extends Placement {
  readonly name: string;
  readonly worldFromObject: Float64Array<ArrayBuffer>;
  /** Baked visibility may drop it, and needs it to stay in its place among the others. */
  readonly still: boolean;
  /** Baked visibility needs it to be drawn, and opaque. */
  readonly hides: boolean;
}

/** Baked cull data, opened and validated. */
export class Asset {
  readonly meshes: readonly Mesh[];
  /** Cull data from glTF has none, unless it has baked visibility. */
  readonly instances: readonly Instance[];
  /** What the baker recorded, such as its settings. */
  readonly properties: ReadonlyMap<string, string>;
  readonly hasPvs: boolean;
  /** In world space, around all instances. */
  readonly box: Box;

  private constructor(
    runtime: Runtime,
    private readonly handle: Handle,
  ) {
    const [meshCount, instanceCount, propertyCount, hasPvs] = runtime.numbers;
    this.hasPvs = hasPvs !== 0;
    this.box = boxAt(runtime.numbers, 4);
    this.meshes = Array.from({ length: meshCount }, (_, i) => new Mesh(runtime, handle, i));
    this.instances = Array.from({ length: instanceCount }, (_, i) => {
      runtime.calls.describeInstance(handle.address, i);
      const { numbers } = runtime;
      return {
        name: runtime.text(0),
        mesh: this.meshes[numbers[2]],
        worldFromObject: numbers.slice(3, 19),
        still: numbers[19] !== 0,
        hides: numbers[20] !== 0,
      };
    });
    this.properties = new Map(
      Array.from({ length: propertyCount }, (_, i) => {
        runtime.calls.describeProperty(handle.address, i);
        return [runtime.text(0), runtime.text(2)];
      }),
    );
  }

  /**
   * Opens a copy of a `.bcull` file, of the buffer view that `BACKCULL_clusters` names, or of what
   * `bakeMesh()` gave. The first call starts the WebAssembly module.
   */
  static async open(bytes: ArrayBufferLike | ArrayBufferView): Promise<Asset> {
    requireArgument(
      typeof (bytes as Partial<ArrayBuffer> | null)?.byteLength === 'number',
      'the bytes must be an ArrayBuffer, or a view of one',
    );
    const runtime = await loadRuntime();
    const copy = runtime.copyIn(ArrayBuffer.isView(bytes) ? bytes : new Uint8Array(bytes));
    const address = runtime.check(runtime.calls.openAsset(copy, bytes.byteLength));
    return new Asset(runtime, new Handle(runtime, address, 'Asset'));
  }

  /** Frees its memory, once no `Scene` or `Pose` uses it. Otherwise the garbage collector does, later. */
  dispose(): void {
    this.handle.dispose();
  }
}
