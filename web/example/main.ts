// A viewer that shows what culling saves. All that it needs of backcull is `culler`.
import { Culler } from 'backcull/three';
import {
  AnimationMixer,
  Box3,
  CameraHelper,
  DirectionalLight,
  FrontSide,
  HemisphereLight,
  InstancedMesh,
  type Material,
  Mesh,
  Object3D,
  PerspectiveCamera,
  Scene,
  type Side,
  Sphere,
  Texture,
  TorusKnotGeometry,
  Vector3,
  WebGLRenderer,
} from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';

import { isModel, loadFiles, meshOf } from './load_files.js';
import { input, show, showFigures } from './panel.js';

const culler = new Culler();
const renderer = new WebGLRenderer({ antialias: true, alpha: true });
const camera = new PerspectiveCamera(50);
const controls = new OrbitControls(camera, document.body.appendChild(renderer.domElement));
const headlight = new DirectionalLight(0xffffff, 2);
const scene = new Scene().add(
  camera.add(headlight, headlight.target),
  new HemisphereLight(0xffffff, 0x445566, 1.5),
);
headlight.position.set(1, 1, 2);

let model = new Object3D();
let mixer = new AnimationMixer(model);
let allTriangles = 0;
let ownSides = new Map<Material, Side>();
let frustum: CameraHelper | null = null;
/** Counts the models asked for, so that a slow one does not replace a later one. */
let requests = 0;

function meshesOf(root: Object3D): Mesh[] {
  return root
    .getObjectsByProperty('isMesh', true)
    .filter((object): object is Mesh => object instanceof Mesh);
}

function triangleCount(mesh: Mesh): number {
  const { index, attributes } = mesh.geometry;
  const corners = mesh.geometry.hasAttribute('position') ? (index ?? attributes.position).count : 0;
  return (corners / 3) * (mesh instanceof InstancedMesh ? mesh.count : 1);
}

function free(root: Object3D): void {
  for (const { geometry, material } of meshesOf(root)) {
    geometry.dispose();
    for (const each of [material].flat()) {
      for (const value of Object.values(each)) if (value instanceof Texture) value.dispose();
      each.dispose();
    }
  }
}

function applySwitches(): void {
  culler.enabled = input('enabled').checked;
  culler.pvs = input('pvs').checked;
  culler.masks = input('masks').checked;
  for (const [material, side] of ownSides) {
    material.side = input('single').checked ? FrontSide : side;
    material.needsUpdate = true;
  }
  if (input('frozen').checked && !frustum) {
    culler.camera = new PerspectiveCamera().copy(camera, false);
    scene.add((frustum = new CameraHelper(culler.camera)));
  } else if (!input('frozen').checked && frustum) {
    scene.remove(frustum);
    frustum.dispose();
    culler.camera = frustum = null;
  }
}

function display(name: string, next: Object3D): void {
  const meshes = meshesOf(next);
  const triangles = meshes.reduce((sum, mesh) => sum + triangleCount(mesh), 0);
  if (triangles === 0) throw new Error('it has no triangles');
  scene.remove(model).add(next);
  free(model);
  model = next;
  mixer = new AnimationMixer(model);
  if (model.animations.length > 0) {
    mixer.clipAction(model.animations[0]).play();
    // three.js would test the sphere of the first pose.
    for (const mesh of meshes) if ('isSkinnedMesh' in mesh) mesh.frustumCulled = false;
  }
  model.updateMatrixWorld();
  allTriangles = triangles;
  ownSides = new Map(meshes.flatMap(({ material }) => material).map((each) => [each, each.side]));

  const { center, radius } = new Box3().setFromObject(model).getBoundingSphere(new Sphere());
  camera.position.copy(center).add(new Vector3(1, 0.6, 1.6).setLength(2.2 * radius));
  camera.near = radius / 200;
  camera.far = 20 * radius;
  camera.updateProjectionMatrix();
  controls.target.copy(center);
  controls.update();
  input('frozen').checked = false;
  applySwitches();
  show('name', name);
}

async function open(name: string, load: () => Promise<Object3D> | Object3D): Promise<void> {
  const request = ++requests;
  try {
    show('message', `Loading ${name}…`);
    const loaded = await load();
    if (request !== requests) return;
    display(name, loaded);
    show('message', 'Baking what has no cull data…');
    await culler.bake(loaded, { worker: true, doubleSided: false });
    if (request === requests) show('message', '');
  } catch (error) {
    if (request === requests)
      show('message', `${name}: ${error instanceof Error ? error.message : String(error)}`);
  }
}

function openFiles(list: FileList | null | undefined): void {
  const files = [...(list ?? [])];
  const main = files.find(isModel);
  if (main) void open(main.name, () => loadFiles(main, files, culler, renderer));
  else if (files.length > 0)
    show('message', `${files[0].name} is not a GLB, glTF, OBJ, PLY or STL file.`);
}

function resize(): void {
  renderer.setPixelRatio(devicePixelRatio);
  renderer.setSize(innerWidth, innerHeight);
  camera.aspect = innerWidth / innerHeight;
  camera.updateProjectionMatrix();
}

const pixel = new Uint8Array(4);
let measured = { since: 0, frames: 0, milliseconds: 0 };

renderer.setAnimationLoop((now) => {
  mixer.setTime(now / 1000);
  const start = performance.now();
  renderer.render(scene, camera);
  // Waiting for a pixel makes the time that of the drawing, and not of the screen's refresh.
  const gl = renderer.getContext();
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
  measured.milliseconds += performance.now() - start;
  ++measured.frames;
  if (now - measured.since < 400) return;
  const { triangles, calls: draws } = renderer.info.render;
  showFigures({
    triangles,
    allTriangles,
    draws,
    milliseconds: measured.milliseconds / measured.frames,
    state: culler.pvsState(model),
  });
  measured = { since: now, frames: 0, milliseconds: 0 };
});

addEventListener('resize', resize);
addEventListener('change', ({ target }) => {
  if (target === input('files')) openFiles(input('files').files);
  else applySwitches();
});
addEventListener('dragover', (event) => {
  event.preventDefault();
});
addEventListener('drop', (event) => {
  event.preventDefault();
  openFiles(event.dataTransfer?.files);
});

resize();
void open('A generated knot', () => meshOf(new TorusKnotGeometry(1, 0.35, 900, 96)));
