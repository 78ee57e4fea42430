// The peer: meshoptimizer's meshlets from npm, and a tuned loop over their bounds in typed arrays.
import type { Asset, StoredGeometry } from 'backcull';
import { MeshoptClusterizer } from 'meshoptimizer';
import { Matrix4, Vector3 } from 'three';

/** A sphere, then the cone's apex, axis and cutoff. */
const floatsPerMeshlet = 11;

interface Meshlets {
  readonly bounds: Float32Array;
  /** The first triangle of each, and the end of the last. */
  readonly starts: Uint32Array;
}

function welded({ positions, indices }: StoredGeometry): Uint32Array {
  const first = new Map<string, number>();
  return indices.map((vertex) => {
    const key = positions.subarray(3 * vertex, 3 * vertex + 3).join();
    return first.get(key) ?? first.set(key, vertex).get(key) ?? vertex;
  });
}

function build(geometry: StoredGeometry, coneWeight: number): Meshlets {
  const built = MeshoptClusterizer.buildMeshlets(
    welded(geometry),
    geometry.positions,
    3,
    64,
    124,
    coneWeight,
  );
  const bounds = MeshoptClusterizer.computeMeshletBounds(built, geometry.positions, 3).flatMap(
    (b) => [
      b.centerX,
      b.centerY,
      b.centerZ,
      b.radius,
      b.coneApexX,
      b.coneApexY,
      b.coneApexZ,
      b.coneAxisX,
      b.coneAxisY,
      b.coneAxisZ,
      b.coneCutoff,
    ],
  );
  const starts = new Uint32Array(built.meshletCount + 1);
  for (let i = 0; i < built.meshletCount; ++i)
    starts[i + 1] = starts[i] + built.meshlets[4 * i + 3];
  return { bounds: new Float32Array(bounds), starts };
}

/** The planes are in variables and the cone comes first, which is the fastest form that was found. */
function cullMeshlets(
  { bounds, starts }: Meshlets,
  p: Float64Array,
  { x: eyeX, y: eyeY, z: eyeZ }: Vector3,
  ranges: Uint32Array,
): number {
  // prettier-ignore
  const a0 = p[0], b0 = p[1], c0 = p[2], d0 = p[3], a1 = p[4], b1 = p[5], c1 = p[6], d1 = p[7],
    a2 = p[8], b2 = p[9], c2 = p[10], d2 = p[11], a3 = p[12], b3 = p[13], c3 = p[14], d3 = p[15],
    a4 = p[16], b4 = p[17], c4 = p[18], d4 = p[19], a5 = p[20], b5 = p[21], c5 = p[22], d5 = p[23];
  const count = starts.length - 1;
  let length = 0;
  let end = -1;
  for (let i = 0, at = 0; i < count; ++i, at += floatsPerMeshlet) {
    const dx = bounds[at + 4] - eyeX;
    const dy = bounds[at + 5] - eyeY;
    const dz = bounds[at + 6] - eyeZ;
    const along = dx * bounds[at + 7] + dy * bounds[at + 8] + dz * bounds[at + 9];
    if (along >= bounds[at + 10] * Math.sqrt(dx * dx + dy * dy + dz * dz)) continue;
    const x = bounds[at];
    const y = bounds[at + 1];
    const z = bounds[at + 2];
    const least = -bounds[at + 3];
    if (a0 * x + b0 * y + c0 * z + d0 < least || a1 * x + b1 * y + c1 * z + d1 < least) continue;
    if (a2 * x + b2 * y + c2 * z + d2 < least || a3 * x + b3 * y + c3 * z + d3 < least) continue;
    if (a4 * x + b4 * y + c4 * z + d4 < least || a5 * x + b5 * y + c5 * z + d5 < least) continue;
    if (i !== end) {
      ranges[length] = starts[i];
      length += 2;
    }
    end = i + 1;
    ranges[length - 1] = starts[end] - ranges[length - 2];
  }
  return length / 2;
}

export class Cones {
  /** Of the last instance that was culled: the first triangle and the count of each. */
  readonly ranges: Uint32Array;
  readonly instances: { meshlets: Meshlets; worldFromObject: Matrix4; objectFromWorld: Matrix4 }[];

  private readonly clipFromObject = new Matrix4();
  private readonly eye = new Vector3();
  private readonly planes = new Float64Array(24);

  constructor(asset: Asset, coneWeight: number) {
    const meshes = new Map(
      asset.meshes.map((mesh) => {
        const geometry = mesh.storedGeometry();
        if (!geometry) throw new Error('the file has no geometry');
        return [mesh, build(geometry, coneWeight)];
      }),
    );
    this.ranges = new Uint32Array(
      2 * Math.max(...[...meshes.values()].map(({ starts }) => starts.length)),
    );
    this.instances = asset.instances.flatMap(({ mesh, worldFromObject: elements }) => {
      const worldFromObject = new Matrix4().fromArray(elements);
      const meshlets = meshes.get(mesh);
      return meshlets
        ? { meshlets, worldFromObject, objectFromWorld: worldFromObject.clone().invert() }
        : [];
    });
  }

  /** Returns the number of ranges. */
  cull(instance: number, clipFromWorld: Matrix4, eye: Vector3): number {
    const { planes, ranges } = this;
    const { meshlets, worldFromObject, objectFromWorld } = this.instances[instance];
    this.eye.copy(eye).applyMatrix4(objectFromWorld);
    const m = this.clipFromObject.multiplyMatrices(clipFromWorld, worldFromObject).elements;
    for (let p = 0; p < 6; ++p) {
      const sign = p % 2 === 0 ? 1 : -1;
      const row = p >> 1;
      const a = m[3] + sign * m[row];
      const b = m[7] + sign * m[4 + row];
      const c = m[11] + sign * m[8 + row];
      const unit = 1 / Math.sqrt(a * a + b * b + c * c);
      planes[4 * p] = a * unit;
      planes[4 * p + 1] = b * unit;
      planes[4 * p + 2] = c * unit;
      planes[4 * p + 3] = (m[15] + sign * m[12 + row]) * unit;
    }

    return cullMeshlets(meshlets, planes, this.eye, ranges);
  }
}
