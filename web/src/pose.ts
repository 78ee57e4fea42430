import { requireArgument } from './error.js';
import { Mesh } from './mesh.js';
import { Handle, hasLength } from './wasm/runtime.js';

const noNumbers: ArrayLike<number> = [];

function wrongCount(name: string, values: ArrayLike<number> | undefined, count: number): string {
  return `${name} must have ${count} numbers, and has ${values?.length ?? 'none'}`;
}

/**
 * The bounds of a skinned or morphed mesh in one pose, for any number of views. Make one for each
 * instance that is posed on its own.
 */
export class Pose {
  /**
   * The mesh in this pose, to cull or to place in a `Scene`. It follows every `set()`, and so does
   * its `box`. Until the first, all of it is kept.
   */
  readonly mesh: Mesh;

  private readonly handle: Handle;
  private readonly address: number;
  private readonly jointsAddress: number;
  private readonly weightsAddress: number;
  /** Views of the runtime's memory, which are made anew when that has grown. */
  private joints = new Float64Array(0);
  private weights = new Float32Array(0);
  private buffer: ArrayBuffer | undefined;

  /** The mesh must have `hasPoseData`. For compacted indices, call its `setGeometry()` first. */
  constructor(mesh: Mesh) {
    requireArgument(mesh instanceof Mesh && !mesh.isPosed, 'a pose is made of a mesh of an Asset');
    const { runtime, asset, index } = mesh;
    const handle = runtime.check(runtime.calls.openPose(asset.address, index));
    const [address, meshAddress, jointsAddress, weightsAddress] = runtime.numbers;
    this.handle = new Handle(runtime, handle, 'Pose');
    this.address = address | 0;
    this.jointsAddress = jointsAddress;
    this.weightsAddress = weightsAddress;
    this.mesh = new Mesh(runtime, this.handle, index, meshAddress | 0);
  }

  /**
   * `joints` has 16 numbers for each of the mesh's `jointCount`, column by column: the matrices that
   * the vertex shader gets, each with its inverse bind matrix in it. The space that they lead to is
   * the object space of the cull. `morphWeights` has as many numbers as the mesh's.
   *
   * A wrong count throws. It returns false if a number is not finite, or a matrix is not affine.
   * After either, all of the mesh is kept.
   */
  set(joints: ArrayLike<number>, morphWeights: ArrayLike<number> = noNumbers): boolean {
    const { runtime, jointCount } = this.mesh;
    const targetCount = this.mesh.morphWeights.length;
    this.handle.requireOpen();
    if (!hasLength(joints, 16 * jointCount)) {
      this.apply(false);
      const subject = `the matrices of ${jointCount} joints`;
      requireArgument(false, wrongCount(`the array of ${subject}`, joints, 16 * jointCount));
    }
    if (!hasLength(morphWeights, targetCount)) {
      this.apply(false);
      requireArgument(false, wrongCount('the array of morph weights', morphWeights, targetCount));
    }
    if (this.buffer !== runtime.buffer) {
      this.buffer = runtime.buffer;
      this.joints = new Float64Array(this.buffer, this.jointsAddress, 16 * jointCount);
      this.weights = new Float32Array(this.buffer, this.weightsAddress, targetCount);
    }
    this.joints.set(joints);
    this.weights.set(morphWeights);
    return this.apply(true);
  }

  /** Frees its memory, once no `Scene` uses it. Otherwise the garbage collector does, later. */
  dispose(): void {
    this.handle.dispose();
  }

  private apply(valid: boolean): boolean {
    const { runtime, box } = this.mesh;
    const isSet = runtime.calls.setPose(this.address, valid) !== 0;
    for (let k = 0; k < 3; ++k) {
      (box.low as number[])[k] = runtime.numbers[k];
      (box.high as number[])[k] = runtime.numbers[3 + k];
    }
    return isSet;
  }
}
