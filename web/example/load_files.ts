// From the files that were dropped to an object of three.js.
import type { Culler } from 'backcull/three';
import {
  type BufferGeometry,
  LoadingManager,
  Mesh,
  MeshStandardMaterial,
  type Object3D,
  type WebGLRenderer,
} from 'three';
import { MeshoptDecoder } from 'three/addons/libs/meshopt_decoder.module.js';
import { DRACOLoader } from 'three/addons/loaders/DRACOLoader.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { KTX2Loader } from 'three/addons/loaders/KTX2Loader.js';
import { OBJLoader } from 'three/addons/loaders/OBJLoader.js';
import { PLYLoader } from 'three/addons/loaders/PLYLoader.js';
import { STLLoader } from 'three/addons/loaders/STLLoader.js';

const draco = new DRACOLoader();
const ktx2 = new KTX2Loader();

export function meshOf(geometry: BufferGeometry): Mesh {
  if (!geometry.hasAttribute('normal')) geometry.computeVertexNormals();
  return new Mesh(geometry, new MeshStandardMaterial({ color: 0xb8c4d8, roughness: 0.6 }));
}

async function loadGltf(
  model: File,
  files: readonly File[],
  culler: Culler,
  renderer: WebGLRenderer,
): Promise<Object3D> {
  const urls = new Map(files.map((file) => [file.name, URL.createObjectURL(file)]));
  // A file that was not dropped is not fetched from anywhere else.
  const manager = new LoadingManager().setURLModifier((url) => {
    if (/^(data|blob):/.test(url)) return url;
    const name = decodeURIComponent(url.slice(url.lastIndexOf('/') + 1));
    const found = urls.get(name);
    if (found === undefined) throw new Error(`drop ${name} together with it`);
    return found;
  });
  const loader = new GLTFLoader(manager)
    .setMeshoptDecoder(MeshoptDecoder)
    .setDRACOLoader(draco)
    .setKTX2Loader(ktx2.detectSupport(renderer));
  loader.register(culler.plugin);
  try {
    const { scene, animations } = await loader.parseAsync(await model.arrayBuffer(), '');
    return Object.assign(scene, { animations });
  } finally {
    for (const url of urls.values()) URL.revokeObjectURL(url);
  }
}

export function isModel({ name }: File): boolean {
  return /\.(glb|gltf|obj|ply|stl)$/i.test(name);
}

export async function loadFiles(
  model: File,
  files: readonly File[],
  culler: Culler,
  renderer: WebGLRenderer,
): Promise<Object3D> {
  switch (model.name.slice(-3).toLowerCase()) {
    case 'obj':
      return new OBJLoader().parse(await model.text());
    case 'ply':
      return meshOf(new PLYLoader().parse(await model.arrayBuffer()));
    case 'stl':
      return meshOf(new STLLoader().parse(await model.arrayBuffer()));
    default:
      return loadGltf(model, files, culler, renderer);
  }
}
