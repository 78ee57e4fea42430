// In the page: whole frames of three.js, with the plugin and without.
import { Culler } from 'backcull/three';
import { Box3, type Camera, DirectionalLight, HemisphereLight, Scene, WebGLRenderer } from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';

import { median, orbitCameras } from './views.js';

export interface Way {
  readonly seconds: number;
  /** Plain three.js's time over this way's. */
  readonly speed: number;
  readonly kept: number;
  readonly draws: number;
  /** Against the same file drawn whole, for each million covered. */
  readonly changed_pixels: number;
}

export interface Frames {
  readonly renderer: string;
  readonly plain: Way;
  readonly exact: Way;
  readonly pvs: Way;
}

const size = 1024;
const viewCount = 12;
const rounds = 5;

async function load(url: string, culler?: Culler): Promise<Scene> {
  const loader = new GLTFLoader();
  if (culler) loader.register(culler.plugin);
  const sun = new DirectionalLight();
  sun.position.set(1, 2, 3);
  return new Scene().add(
    (await loader.loadAsync(url)).scene,
    sun,
    new HemisphereLight(0xffffff, 0x444444),
  );
}

export async function measureFrames(
  plainUrl: string,
  exactUrl: string,
  pvsUrl: string,
): Promise<Frames> {
  const renderer = new WebGLRenderer();
  renderer.setSize(size, size);
  const gl = renderer.getContext();
  /** Reading pixels waits until the frame is drawn. */
  const draw = (scene: Scene, camera: Camera, width: number): Uint32Array => {
    const pixels = new Uint8Array(4 * width * width);
    renderer.render(scene, camera);
    gl.readPixels(0, 0, width, width, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    return new Uint32Array(pixels.buffer);
  };

  const urls = [plainUrl, exactUrl, pvsUrl];
  const scenes = [
    await load(plainUrl),
    await load(exactUrl, new Culler()),
    await load(pvsUrl, new Culler({ pvs: true })),
  ];
  const cameras = orbitCameras(new Box3().setFromObject(scenes[0]), viewCount, 2);
  const counts = [];
  for (const [i, scene] of scenes.entries()) {
    const whole = await load(urls[i]);
    const count = { triangles: 0, draws: 0, covered: 0, changed: 0 };
    for (const camera of cameras) {
      const expected = draw(whole, camera, size);
      count.changed += draw(scene, camera, size).filter(
        (pixel, at) => pixel !== expected[at],
      ).length;
      count.covered += expected.filter((pixel) => pixel & 0xffffff).length;
      count.triangles += renderer.info.render.triangles;
      count.draws += renderer.info.render.calls;
    }
    counts.push(count);
  }

  // One camera takes each view in turn, so that every frame culls and uploads anew.
  const moving = cameras[0].clone();
  const times = Array.from({ length: rounds }, () =>
    scenes.map((scene) => {
      const start = performance.now();
      for (const camera of cameras) draw(scene, moving.copy(camera), 1);
      return (performance.now() - start) / 1000 / viewCount;
    }),
  );
  const seconds = scenes.map((_, i) => median(times.map((round) => round[i])));
  const all = counts[0].triangles;
  const [plain, exact, pvs] = counts.map(({ triangles, draws, covered, changed }, i) => ({
    seconds: seconds[i],
    speed: seconds[0] / seconds[i],
    kept: triangles / all,
    draws: draws / viewCount,
    changed_pixels: (1e6 * changed) / covered,
  }));
  const names = gl.getExtension('WEBGL_debug_renderer_info');
  return {
    renderer: String(gl.getParameter(names?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER)),
    plain,
    exact,
    pvs,
  };
}
