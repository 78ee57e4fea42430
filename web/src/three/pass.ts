// The renderer, scene and camera of the draw at hand, as culling needs them.
import {
  type ArrayCamera,
  BackSide,
  Camera,
  DoubleSide,
  type Material,
  type Matrix4,
  Object3D,
  type Plane,
  type Scene,
  type Side,
} from 'three';

import type { Mesh, View } from '../index.js';
import { arrayOf, hasSubCameras } from './array_cameras.js';
import { Eyes } from './eyes.js';
import type { Signature } from './stamp.js';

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
  /** `camera`, or the array that it is a part of, if one cull serves all of that. */
  viewer: Camera = Pass.noCamera;
  /** 0 when culling for one camera. For an array, it differs whenever a sub-camera does. */
  arrayVersion = 0;

  private readonly single = new Eyes(1);
  /** Those that the cull at hand is for. */
  private eyes = this.single;
  /** Those of the last array, and what they were taken from. */
  private readonly array = { eyes: this.single, id: -1, renderId: -1, version: 0 };
  /** By their number. */
  private readonly arrays: (Eyes | undefined)[] = [];
  private readonly planes: Float64Array[] = [];
  /** By their length, so that none is resized. */
  private readonly planeLists: Float64Array[][] = [[]];

  begin(renderer: Renderer, scene: Object3D | null, camera: Camera, isShadow: boolean): void {
    this.renderer = renderer;
    this.scene = scene ?? Pass.noScene;
    this.camera = this.viewer = camera;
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

  /** That of the camera, or of an array's first. */
  get clipFromWorld(): Matrix4 {
    return this.eyes.each[0].clipFromWorld;
  }

  /**
   * Says whose view to cull for: that of the camera that draws, unless one is given. Returns false
   * if no one cull can serve it.
   */
  lookFrom(given: Camera | null): boolean {
    const camera = given ?? this.camera;
    if (hasSubCameras(camera)) return this.lookFromAll(camera, null);
    const array = given || !this.isWebGL ? null : arrayOf(camera);
    if (array && this.lookFromAll(array, camera)) {
      this.viewer = array;
      return true;
    }
    this.eyes = this.single;
    this.arrayVersion = 0;
    this.single.each[0].follow(camera);
    return true;
  }

  /** If only one sub-camera draws, the others are read once in each render(), or when it changes. */
  private lookFromAll({ id, cameras }: ArrayCamera, drawing: Camera | null): boolean {
    const { array, renderId } = this;
    const eyes = (this.arrays[cameras.length] ??= new Eyes(cameras.length));
    const { each } = eyes;
    let changed = eyes !== array.eyes || id !== array.id || renderId !== array.renderId;
    if (drawing) changed = each[(cameras as Camera[]).indexOf(drawing)].follow(drawing) || changed;
    if (changed || !drawing)
      for (let i = 0; i < each.length; ++i) changed = each[i].follow(cameras[i]) || changed;
    if (changed) ++array.version;
    array.eyes = this.eyes = eyes;
    array.id = id;
    array.renderId = renderId;
    this.arrayVersion = array.version;
    for (let i = 1; i < each.length; ++i) if (each[i].mirrored !== each[0].mirrored) return false;
    return true;
  }

  /** Whether the layers let every camera of the pass draw it. */
  draws({ layers }: Object3D): boolean {
    const { viewer } = this;
    if (hasSubCameras(viewer))
      for (let i = 0; i < viewer.cameras.length; ++i)
        if (!layers.test(viewer.cameras[i].layers)) return false;
    return layers.test(viewer.layers);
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
    return turned !== (mirroredCopy !== this.eyes.each[0].mirrored) ? 'front' : 'back';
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
    const { each } = this.eyes;
    const clipPlanes = this.clipPlanesFor(material);
    for (let i = 0; i < each.length; ++i) {
      const { view, clipFromWorld } = each[i];
      view.cullFace = dropped === 'front' ? 'front' : 'back';
      view.tests.backface = dropped !== 'none';
      view.tests.masks = masks && dropped !== 'none';
      view.tests.pvs = material === null;
      view.clipPlanes = clipPlanes;
      view.update(clipFromWorld.elements);
    }
    return this.eyes.view;
  }

  /** Adds all that viewFor() reads of an array and the material. */
  sign(signature: Signature, material: Material): Signature {
    const planes = this.clipPlanesFor(material);
    for (let i = 0; i < planes.length; ++i) signature.addAll(planes[i]);
    return signature.add(this.arrayVersion);
  }

  private clipPlanesFor(material: Material | null): readonly Float64Array[] {
    let count = 0;
    // With alphaToCoverage the cut is smooth, and a shader of the user's may ignore the planes.
    if (!material || (!material.alphaToCoverage && material.userData.backcull !== true)) {
      if (this.isWebGL && !this.isShadow)
        count = this.addPlanes(count, this.renderer.clippingPlanes ?? noPlanes);
      if (material?.clipIntersection === false)
        count = this.addPlanes(count, this.planesOf(material));
    }
    return this.planeLists[count];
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
