import { requireArgument } from './error.js';
import { type Geometry, packGeometry } from './geometry.js';
import { type MeshIndices, type MeshRanges, noWords, type Writable } from './results.js';
import { View } from './view.js';
import { indexScratch, indexSizeFor, rangeScratch } from './wasm/copy_out.js';
import { type Handle, type Runtime, writeMatrix } from './wasm/runtime.js';

export interface Box {
  readonly low: readonly number[];
  readonly high: readonly number[];
}

/** In the order of `Semantic` in types.hpp. */
const semantics = ['normal', 'tangent', 'uv', 'color', 'morph_position', 'morph_normal'] as const;

export interface Attribute {
  readonly semantic: (typeof semantics)[number];
  /** Tells apart attributes of one semantic. */
  readonly set: number;
  /** Numbers for each vertex. */
  readonly components: number;
  readonly values: Float32Array<ArrayBuffer>;
}

export interface StoredGeometry {
  readonly positions: Float32Array<ArrayBuffer>;
  /** In the order that ranges refer to. */
  readonly indices: Uint32Array<ArrayBuffer>;
  readonly attributes: readonly Attribute[];
}

/** @internal */
export const identity = /* @__PURE__ */ Float64Array.of(
  1,
  0,
  0,
  0,
  0,
  1,
  0,
  0,
  0,
  0,
  1,
  0,
  0,
  0,
  0,
  1,
);

/** @internal */
export function boxAt(numbers: Float64Array, at: number): Box {
  // An engine keeps the numbers of a literal unboxed, so a Pose rewrites them without garbage.
  const point = (i: number): number[] => [numbers[i], numbers[i + 1], numbers[i + 2]];
  return { low: point(at), high: point(at + 3) };
}

/** Triangles with one material: a part of an `Asset`, or the `mesh` of a `Pose`. */
export class Mesh {
  readonly name: string;
  readonly material: string;
  readonly triangleCount: number;
  readonly clusterCount: number;
  /** In object space. */
  readonly box: Box;
  /** Of its front faces. */
  readonly winding: 'ccw' | 'cw';
  /** Never culled by facing. */
  readonly doubleSided: boolean;
  /** Skinned or morphed: culled only through a `Pose`. */
  readonly deforming: boolean;
  /** Whether a `Pose` can be made of it. */
  readonly hasPoseData: boolean;
  /** The matrices in a pose. */
  readonly jointCount: number;
  /** For each morph target in a pose, the weight that it has when nothing animates it. */
  readonly morphWeights: Float32Array<ArrayBuffer>;

  /** Of the triangles that it was baked for, or 0. @internal */
  readonly checksum: bigint;
  /** @internal */
  readonly address: number;
  /** @internal */
  readonly isPosed: boolean;
  /** @internal */
  vertexCount: number;
  /** Counts the calls of setGeometry(). @internal */
  geometryVersion = 0;

  private readonly ranges: Writable<MeshRanges> = { array: noWords, count: 0, mirrored: false };
  private readonly indices: Writable<MeshIndices> = { array: noWords, count: 0, mirrored: false };

  /** @internal */
  constructor(
    /** @internal */ readonly runtime: Runtime,
    /** @internal */ readonly asset: Handle,
    /** @internal */ readonly index: number,
    posedAddress?: number,
  ) {
    this.isPosed = posedAddress !== undefined;
    this.address = posedAddress ?? runtime.calls.findMesh(asset.address, index);
    runtime.calls.describeMesh(this.address);
    const { numbers } = runtime;
    this.name = runtime.text(0);
    this.material = runtime.text(2);
    this.triangleCount = numbers[4];
    this.vertexCount = numbers[5];
    this.clusterCount = numbers[6];
    this.box = boxAt(numbers, 7);
    this.winding = numbers[13] !== 0 ? 'cw' : 'ccw';
    this.doubleSided = numbers[14] !== 0;
    this.deforming = numbers[15] !== 0;
    this.checksum = (BigInt(numbers[16]) << 32n) | BigInt(numbers[17]);
    this.hasPoseData = numbers[18] !== 0;
    this.jointCount = numbers[19];
    this.morphWeights = runtime.array(Float32Array, 4, 20);
  }

  /**
   * The ranges of triangles to draw. `worldFromObject` may be any affine transform. Baked visibility
   * applies only if the mesh is all that its asset places: several instances need a `Scene`.
   */
  cull(view: View, worldFromObject: ArrayLike<number> = identity): MeshRanges {
    const { runtime, ranges } = this;
    this.prepare(view, worldFromObject);
    runtime.check(runtime.calls.cullMesh(this.address));
    ranges.array = rangeScratch.copy(runtime, 0, runtime.numbers[2] | 0, ranges.array);
    ranges.count = runtime.numbers[1] | 0;
    ranges.mirrored = runtime.numbers[3] !== 0;
    return ranges;
  }

  /** The same triangles as an index buffer, for one draw. The mesh must have geometry. */
  cullIndices(view: View, worldFromObject: ArrayLike<number> = identity): MeshIndices {
    const { runtime, indices } = this;
    const size = indexSizeFor(this.vertexCount);
    this.prepare(view, worldFromObject);
    runtime.check(runtime.calls.cullMeshIndices(this.address, size));
    indices.array = indexScratch(size).copy(runtime, 0, 3 * this.triangleCount, indices.array);
    indices.count = runtime.numbers[1] | 0;
    indices.mirrored = runtime.numbers[2] !== 0;
    return indices;
  }

  /** A copy of what the file stores for it, to upload. Null for cull data from glTF or the baker. */
  storedGeometry(): StoredGeometry | null {
    const { runtime } = this;
    const length = runtime.calls.describeGeometry(this.asset.address, this.index);
    if (runtime.numbers[3] === 0) return null;
    return {
      positions: runtime.array(Float32Array, 4, 0),
      indices: runtime.array(Uint32Array, 4, 2),
      attributes: Array.from({ length }, (_, i) => {
        runtime.calls.describeAttribute(this.address, i);
        const [semantic, set, components] = runtime.numbers;
        return {
          semantic: semantics[semantic],
          set,
          components,
          values: runtime.array(Float32Array, 4, 3),
        };
      }),
    };
  }

  /**
   * For cull data from glTF or the baker: throws a `mismatch` unless these are still the triangles
   * that it was baked for, in their baked order, and any `deformation` has the same weights and
   * targets. Draw the mesh whole then. It reads every triangle.
   */
  checkGeometry(geometry: Geometry): void {
    const { runtime, asset, index } = this;
    runtime.callWith(packGeometry(geometry), (given) =>
      runtime.calls.checkGeometry(asset.address, index, given),
    );
  }

  /** Checks the same, and keeps a copy for `cullIndices()` and the `exact` test. */
  setGeometry(geometry: Geometry): void {
    const { runtime, asset, index } = this;
    requireArgument(!this.isPosed, 'give a mesh its geometry before making a Pose of it');
    runtime.callWith(packGeometry(geometry), (given) =>
      runtime.calls.setGeometry(asset.address, index, given),
    );
    this.vertexCount = geometry.positions.length / 3;
    ++this.geometryVersion;
  }

  private prepare(view: View, worldFromObject: ArrayLike<number>): void {
    this.asset.requireOpen();
    View.use(view, this.runtime);
    writeMatrix(this.runtime.numbers, worldFromObject);
  }
}
