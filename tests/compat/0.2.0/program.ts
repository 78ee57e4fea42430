// A user's program, written against release 0.2.0 of the npm package: its types, and the plugin.
export type {
  Attribute,
  Box,
  Deformation,
  ErrorCode,
  Geometry,
  Instance,
  Mesh,
  MeshIndices,
  MeshRanges,
  Placement,
  PvsState,
  SceneIndices,
  SceneRanges,
  StoredGeometry,
  Tests,
  ViewOptions,
} from 'backcull';
export type { BakedMesh, BakeOptions } from 'backcull/baker';
import { Culler, type CullerOptions, type PvsState } from 'backcull/three';
import { BufferGeometry, PerspectiveCamera } from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';

const options: CullerOptions = { enabled: true, pvs: true, masks: false, camera: null };
const culler = new Culler(options);
const { scene } = await new GLTFLoader().register(culler.plugin).loadAsync('baked.glb');
await culler.bake(scene, { worker: true });
await culler.bake(new BufferGeometry());
culler.camera = new PerspectiveCamera();
culler.enabled = culler.pvs || culler.masks;
export const state: PvsState = culler.pvsState(culler.add(scene));
export const isSeeThrough: boolean = state === 'see_through';
culler.dispose();
