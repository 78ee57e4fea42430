// The one instance of the runtime's module, and what its objects have in common.
import { requireArgument } from '../error.js';
import { type CommonCalls, compile, Instance } from './instance.js';
import code from './runtime_code.js';

/** Those of assets.cpp, culling.cpp and poses.cpp in native/. */
interface RuntimeCalls extends CommonCalls {
  openAsset(bytes: number, size: number): number;
  closeAsset(asset: number): void;
  findMesh(asset: number, index: number): number;
  describeMesh(mesh: number): void;
  describeGeometry(asset: number, index: number): number;
  describeAttribute(mesh: number, index: number): void;
  describeInstance(asset: number, index: number): void;
  describeProperty(asset: number, index: number): void;
  checkGeometry(asset: number, index: number, geometry: number): number;
  setGeometry(asset: number, index: number, geometry: number): number;
  openPose(asset: number, index: number): number;
  setPose(pose: number, valid: boolean): number;
  setView(): void;
  reserveMembers(count: number): number;
  addMember(): void;
  setUnion(): void;
  cullMesh(mesh: number): number;
  cullMeshIndices(mesh: number, indexSize: number): number;
  beginScene(): number;
  place(asset: number, mesh: number): number;
  addPlaced(scene: number): number;
  forgetPlaced(): void;
  removeInstance(scene: number, instance: number): void;
  setHidden(scene: number, instance: number, hidden: boolean): void;
  isHidden(scene: number, instance: number): number;
  closeScene(scene: number): void;
  move(scene: number, instance: number): void;
  refit(scene: number): void;
  pvsState(scene: number, instance: number): number;
  cullScene(scene: number): number;
  cullSceneIndices(scene: number, indexSize: number, held: boolean): number;
}

export type Runtime = Instance<RuntimeCalls>;

let loading: Promise<Runtime> | undefined;

export function loadRuntime(): Promise<Runtime> {
  return (loading ??= compile(code).then((module) => Instance.of<RuntimeCalls>(module)));
}

const forgotten = /* @__PURE__ */ new FinalizationRegistry<() => void>((close) => {
  close();
});

/** An object in the runtime's memory. It is closed on request, or when it is collected. */
export class Handle {
  private readonly close: () => void;

  constructor(
    runtime: Runtime,
    private value: number,
    private readonly kind: 'Asset' | 'Pose' | 'Scene',
  ) {
    this.close = () => {
      // A pose's handle is one of its asset.
      runtime.calls[kind === 'Scene' ? 'closeScene' : 'closeAsset'](value);
    };
    forgotten.register(this, this.close, this);
  }

  get address(): number {
    this.requireOpen();
    return this.value;
  }

  requireOpen(): void {
    if (this.value === 0) requireArgument(false, `the ${this.kind} has been disposed of`);
  }

  dispose(): void {
    if (this.value === 0) return;
    this.value = 0;
    forgotten.unregister(this);
    this.close();
  }
}

export function hasLength(values: ArrayLike<number> | undefined, length: number): boolean {
  return values?.length === length;
}

export function writeMatrix(numbers: Float64Array, matrix: ArrayLike<number>): void {
  requireArgument(hasLength(matrix, 16), 'a matrix must be an array of 16 numbers');
  for (let i = 0; i < 16; ++i) numbers[i] = matrix[i];
}
