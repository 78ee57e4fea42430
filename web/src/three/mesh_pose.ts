// The pose of one skinned or morphed mesh, as its vertex shader will have it. That computes
//
//   bindMatrixInverse · Σⱼ weightⱼ · boneⱼ · bindMatrix · (morphed position, 1)
//
// and drops the fourth coordinate. This is linear, so with the two bind matrices folded into each
// joint it holds for any sum of the weights and either bind mode, and leads to the mesh's own space.
import { type InstancedMesh, Matrix4, type Mesh, type SkinnedMesh } from 'three';

import { type Box, type Mesh as BakedMesh, Pose } from '../index.js';
import { boneMatricesOf } from './bone_matrices.js';
import type { CulledGeometry } from './culled_geometry.js';
import { targetsOf } from './read_geometry.js';
import { isSkinned } from './support.js';

/**
 * The shader sums in float, and usually in world space. At this many times a mesh's size from the
 * origin, its vertices shake by some 10⁻⁴ of that size, which starts to turn triangles over.
 */
const farthest = 1024;

const identity = new Matrix4();
const bind = new Matrix4();
const unbind = new Matrix4();
const joint = new Matrix4();

/** Fills `to`, rounding as an upload does, and returns whether that changed it. */
function take(to: Float32Array, from: ArrayLike<number>): boolean {
  let changed = false;
  for (let i = 0; i < to.length; ++i) {
    changed ||= to[i] !== Math.fround(from[i]);
    to[i] = from[i];
  }
  return changed;
}

/** Whether the shader's rounding is small beside this posed box. */
function isSteady({ low, high }: Box): boolean {
  const bindScale = bind.getMaxScaleOnAxis();
  let size = 0;
  let reach = 0;
  for (let k = 0; k < 3; ++k) {
    size = Math.max(size, high[k] - low[k]);
    reach = Math.max(reach, Math.abs(low[k]), Math.abs(unbind.elements[12 + k]));
    reach = Math.max(reach, Math.abs(bind.elements[12 + k]) / bindScale);
  }
  return reach <= farthest * size;
}

export class MeshPose {
  /** Counts its changes. */
  version = 0;

  /** By section. */
  private readonly poses: readonly Pose[];
  private readonly joints: Float64Array;
  private usable = false;

  /** What the poses were last set from. */
  private readonly bind = new Float32Array(16).fill(NaN);
  private readonly unbind = new Float32Array(16);
  private readonly bones: Float32Array;
  private readonly weights: Float32Array;

  constructor(readonly geometry: CulledGeometry) {
    const [{ mesh }] = geometry.sections;
    this.poses = geometry.sections.map((section) => new Pose(section.mesh));
    this.joints = new Float64Array(16 * mesh.jointCount);
    // These stay as they are for a plain Mesh, which ignores its geometry's skin.
    this.bones = Float32Array.from(this.joints, (_, i) => identity.elements[i % 16]);
    this.weights = new Float32Array(mesh.morphWeights.length);
    geometry.own(this);
  }

  /** After update(). */
  meshOf(section: number): BakedMesh {
    return this.poses[section].mesh;
  }

  /** Follows the mesh, for the draw at hand. Returns false if that must be whole. */
  update(mesh: Mesh): boolean {
    const skin: SkinnedMesh | null = isSkinned(mesh) ? mesh : null;
    const bones = skin ? boneMatricesOf(skin.skeleton, this.bones.length / 16) : this.bones;
    const weights = this.weightsOf(mesh);
    if (!bones || !weights) return false;

    let changed = take(this.bones, bones);
    changed = take(this.weights, weights) || changed;
    changed = take(this.bind, (skin?.bindMatrix ?? identity).elements) || changed;
    changed = take(this.unbind, (skin?.bindMatrixInverse ?? identity).elements) || changed;
    if (changed) this.usable = this.set(skin !== null);
    return this.usable;
  }

  dispose(): void {
    for (const pose of this.poses) pose.dispose();
  }

  private weightsOf(mesh: Mesh): ArrayLike<number> | null {
    // The baked targets may move only normals or colours.
    if (targetsOf(this.geometry.source).length === 0) return this.weights;
    // With this each copy has a pose of its own.
    if ((mesh as Partial<InstancedMesh>).morphTexture) return null;
    const weights = mesh.morphTargetInfluences;
    return weights?.length === this.weights.length ? weights : null;
  }

  private set(skinned: boolean): boolean {
    const { joints, poses } = this;
    ++this.version;
    bind.fromArray(this.bind);
    unbind.fromArray(this.unbind);
    for (let at = 0; at < joints.length; at += 16) {
      joint.fromArray(this.bones, at).multiply(bind).premultiply(unbind).toArray(joints, at);
      joints[at + 3] = joints[at + 7] = joints[at + 11] = 0;
      joints[at + 15] = 1;
    }
    let steady = !skinned;
    for (let i = 0; i < poses.length; ++i) {
      if (!poses[i].set(joints, this.weights)) return false;
      steady ||= isSteady(poses[i].mesh.box);
    }
    return steady;
  }
}
