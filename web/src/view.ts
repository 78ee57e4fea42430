import { requireArgument } from './error.js';
import { assignKnown, choice } from './options.js';
import { hasLength, type Runtime, writeMatrix } from './wasm/runtime.js';

export interface Tests {
  /** Clusters outside the view's six planes. On by default. */
  frustum: boolean;
  /** Clusters that face away entirely. On by default. The next three imply it. */
  backface: boolean;
  /** Triangles whose normal class faces away. Needs baked masks. */
  masks: boolean;
  /** Triangles that face away or have no area. Needs geometry. */
  exact: boolean;
  /** Clusters that the model itself hides. Baked visibility is sampled: this can lose slivers. */
  pvs: boolean;
}

export type ViewOptions = Partial<Omit<View, 'tests' | 'update' | 'members'>> & {
  tests?: Partial<Tests>;
};

const mostClipPlanes = 16;
const optionsEnd = 28;

/** The view that the runtime has now. */
let current: View | undefined;

/**
 * A camera, and the tests to cull with. Keep one for each camera, and call `update()` in each frame.
 * Changes to its other members apply from that call on. It needs no disposing.
 */
export class View {
  /** The range of z/w in clip space: WebGL's, or that of WebGPU. */
  depthRange: 'minus_one_to_one' | 'zero_to_one' = 'minus_one_to_one';
  /** Whether nearer points have the greater depth. For an orthographic camera it must be right. */
  reversedZ = false;
  /** The side to reject: `front` suits shadow passes. */
  cullFace: 'back' | 'front' = 'back';
  readonly tests: Tests = { frustum: true, backface: true, masks: false, exact: false, pvs: false };
  /** Ranges separated by fewer triangles than this are joined: fewer draws, more triangles. */
  joinGap = 0;
  /** The renderer clamps depth at this plane instead of clipping, so what lies past it is kept. */
  clampNear = false;
  clampFar = false;
  /**
   * World-space planes `[a, b, c, d]`. What lies wholly where a·x + b·y + c·z + d < 0 is dropped.
   * Those after the sixteenth reject nothing.
   */
  clipPlanes: readonly ArrayLike<number>[] = [];

  /** As setView() of native/culling.cpp reads them. */
  private readonly numbers = new Float64Array(optionsEnd + 4 * (mostClipPlanes + 1));

  /** Those of a union. @internal */
  members: readonly View[] | null = null;

  /** Until it is updated, a view keeps everything. */
  constructor({ tests, ...options }: ViewOptions = {}) {
    assignKnown<View>(this, options);
    assignKnown(this.tests, tests ?? {});
  }

  /**
   * A view that keeps what any of these does, each by its own options: for stereo, and layered shadow
   * passes. Make it once, and `update()` them in each frame. Its own members mean nothing.
   */
  static unionOf(views: readonly View[]): View {
    requireArgument(
      Array.isArray(views) && views.every((view) => view instanceof View),
      'a union is made of an array of views',
    );
    const union = new View();
    union.members = views.flatMap((view: View) => view.members ?? view);
    return union;
  }

  /**
   * `clipFromWorld` is projection × view, column by column, as in WebGL and `Matrix4.elements`. If
   * it is singular or not finite, everything is kept.
   */
  update(clipFromWorld: ArrayLike<number>): this {
    const { numbers, tests, clipPlanes } = this;
    requireArgument(!this.members, 'update the views of a union, and not the union');
    if (current === this || current?.members) current = undefined;
    writeMatrix(numbers, clipFromWorld);
    numbers[16] = choice(this.depthRange, 'minus_one_to_one', 'zero_to_one');
    numbers[17] = this.reversedZ ? 1 : 0;
    numbers[18] = choice(this.cullFace, 'back', 'front');
    numbers[19] = tests.frustum ? 1 : 0;
    numbers[20] = tests.backface ? 1 : 0;
    numbers[21] = tests.masks ? 1 : 0;
    numbers[22] = tests.exact ? 1 : 0;
    numbers[23] = tests.pvs ? 1 : 0;
    requireArgument(this.joinGap >= 0, 'joinGap must be 0 or more');
    numbers[24] = Math.min(this.joinGap, 0xffffffff);
    numbers[25] = this.clampNear ? 1 : 0;
    numbers[26] = this.clampFar ? 1 : 0;
    // One more than the runtime takes tells it that some were dropped.
    const planeCount = Math.min(clipPlanes.length, mostClipPlanes + 1);
    numbers[optionsEnd - 1] = planeCount;
    for (let i = 0; i < planeCount; ++i)
      requireArgument(hasLength(clipPlanes[i], 4), 'a clip plane must be an array of 4 numbers');
    for (let i = 0; i < 4 * planeCount; ++i) numbers[optionsEnd + i] = clipPlanes[i >> 2][i & 3];
    return this;
  }

  /** Makes the runtime cull with this view. @internal */
  static use(view: View, runtime: Runtime): void {
    requireArgument(view instanceof View, 'the first argument must be a View');
    if (current === view) return;
    current = undefined;
    const { members } = view;
    if (members) {
      runtime.check(runtime.calls.reserveMembers(members.length));
      for (let i = 0; i < members.length; ++i) {
        runtime.numbers.set(members[i].numbers);
        runtime.calls.addMember();
      }
      runtime.calls.setUnion();
    } else {
      runtime.numbers.set(view.numbers);
      runtime.calls.setView();
    }
    current = view;
  }
}
