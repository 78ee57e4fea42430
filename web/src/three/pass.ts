// The renderer, scene and camera of the draw at hand, as culling needs them.
import {
  BackSide,
  Camera,
  DoubleSide,
  type Material,
  Matrix4,
  Object3D,
  type Plane,
  type Scene,
  type Side,
  WebGPUCoordinateSystem,
} from 'three';

import { type Mesh, View } from '../index.js';

/** What is used of a `WebGLRenderer` or a `WebGPURenderer`. */
export interface Renderer {
  readonly isWebGLRenderer?: boolean;
  readonly info: {
    readonly frame?: number;
    readonly render: { readonly frame?: number; readonly calls: number };
  };
  readonly clippingPlanes?: readonly Plane[];
  readonly localClippingEnabled?: boolean;
  readonly opaque?: boolean;
  getRenderObjectFunction?(): unknown;
  getRenderTarget(): { readonly texture?: { readonly id: number } } | null;
}

/** The face that the rasteriser drops, in terms of a mesh's baked winding. */
export type DroppedFace = 'back' | 'front' | 'none';

const noPlanes: readonly Plane[] = [];

/** A renderer takes the normal for a unit vector when it finds a point of the plane. */
export function constantOf({ normal, constant }: Plane): number {
  return constant * normal.lengthSq();
}

/** There is one, which each draw fills anew. It holds nothing of the user's between draws. */
class Pass {
  private static readonly noScene = new Object3D();
  private static readonly noCamera = new Camera();
  private static readonly noRenderer: Renderer = {
    info: { render: { calls: 0 } },
    getRenderTarget: () => null,
  };

  renderer = Pass.noRenderer;
  /** The root of what is being rendered. */
  scene: Object3D = Pass.noScene;
  camera: Camera = Pass.noCamera;
  isShadow = false;
  readonly clipFromWorld = new Matrix4();

  /** The camera turns the screen over, which three.js does not make up for. */
  private mirrored = false;
  private readonly view = new View();
  private readonly planes: Float64Array[] = [];
  /** By their length, so that none is resized. */
  private readonly planeLists: Float64Array[][] = [[]];

  begin(renderer: Renderer, scene: Object3D | null, camera: Camera, isShadow: boolean): void {
    this.renderer = renderer;
    this.scene = scene ?? Pass.noScene;
    this.camera = camera;
    this.isShadow = isShadow;
  }

  end(): void {
    this.begin(Pass.noRenderer, null, Pass.noCamera, false);
  }

  get isWebGL(): boolean {
    return this.renderer.isWebGLRenderer === true;
  }

  /** Whether the renderer may leave out meshes of its list, or draw them with other materials. */
  get isSelective(): boolean {
    return this.renderer.opaque === false || Boolean(this.renderer.getRenderObjectFunction?.());
  }

  /** The browser's frame for `WebGPURenderer`, by whose end all its draws have been submitted. */
  get frameId(): number {
    return this.renderer.info.frame ?? this.renderId;
  }

  /** Differs for each call of the renderer's render(). */
  get renderId(): number {
    const { render } = this.renderer.info;
    return this.isWebGL ? (render.frame ?? 0) : render.calls;
  }

  /** Says whose view to cull for, which need not be the camera that draws. */
  lookFrom(camera: Camera): void {
    const { projectionMatrix, matrixWorldInverse, coordinateSystem } = camera;
    // Earlier versions of three.js lack it.
    const reversedDepth = (camera as Partial<Camera>).reversedDepth === true;
    this.clipFromWorld.multiplyMatrices(projectionMatrix, matrixWorldInverse);
    this.view.reversedZ = reversedDepth;
    this.view.depthRange =
      reversedDepth || coordinateSystem === WebGPUCoordinateSystem
        ? 'zero_to_one'
        : 'minus_one_to_one';

    // With rows for right, up and away, a camera that does not mirror has a negative determinant.
    const m = this.clipFromWorld.elements;
    const away = m[3] !== 0 || m[7] !== 0 || m[11] !== 0 ? 3 : 2;
    const determinant =
      m[away] * (m[4] * m[9] - m[5] * m[8]) +
      m[away + 4] * (m[8] * m[1] - m[9] * m[0]) +
      m[away + 8] * (m[0] * m[5] - m[1] * m[4]);
    this.mirrored = determinant > 0 !== (away === 2 && reversedDepth);
  }

  /** The material that is drawn in place of this one. */
  override(material: Material): Material {
    const override = (this.scene as Partial<Scene>).overrideMaterial;
    return override && (material as Partial<Material>).allowOverride !== false
      ? override
      : material;
  }

  /** three.js makes up for a mirrored object, but not for a mirrored copy in an `InstancedMesh`. */
  droppedFace(mesh: Mesh, side: Side, mirroredCopy: boolean): DroppedFace {
    if (side === DoubleSide) return 'none';
    const turned = (side === BackSide) !== (mesh.winding === 'cw');
    return turned !== (mirroredCopy !== this.mirrored) ? 'front' : 'back';
  }

  /** The material's own clipping planes, if they apply. */
  planesOf(material: Material): readonly Plane[] {
    const applies =
      this.isWebGL &&
      this.renderer.localClippingEnabled === true &&
      (!this.isShadow || material.clipShadows);
    return (applies ? material.clippingPlanes : null) ?? noPlanes;
  }

  /** The view for one material, or with null that for the baked visibility of a whole model. */
  viewFor(material: Material | null, dropped: DroppedFace, masks: boolean): View {
    const { view } = this;
    view.cullFace = dropped === 'front' ? 'front' : 'back';
    view.tests.backface = dropped !== 'none';
    view.tests.masks = masks && dropped !== 'none';
    view.tests.pvs = material === null;

    let count = 0;
    // With alphaToCoverage the cut is smooth, and a shader of the user's may ignore the planes.
    if (!material || (!material.alphaToCoverage && material.userData.backcull !== true)) {
      if (this.isWebGL && !this.isShadow)
        count = this.addPlanes(count, this.renderer.clippingPlanes ?? noPlanes);
      if (material?.clipIntersection === false)
        count = this.addPlanes(count, this.planesOf(material));
    }
    view.clipPlanes = this.planeLists[count];
    return view.update(this.clipFromWorld.elements);
  }

  private addPlanes(count: number, planes: readonly Plane[]): number {
    for (let i = 0; i < planes.length; ++i) {
      if (count + i === this.planes.length) {
        this.planes.push(new Float64Array(4));
        this.planeLists.push([...this.planes]);
      }
      planes[i].normal.toArray(this.planes[count + i]);
      this.planes[count + i][3] = constantOf(planes[i]);
    }
    return count + planes.length;
  }
}

export const pass = new Pass();
