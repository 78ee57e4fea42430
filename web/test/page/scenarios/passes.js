// Shadows, clipping planes and bundles.
import { changeAll, changeShell, each, webgl, webgpu, withShadows } from './changes.js';

export const passes = {
  'shadows of the sun': { kept: 0.65, state: 'on', first: true, apply: withShadows },
  'shadows of a point light': {
    kept: 0.65,
    state: 'on',
    first: true,
    apply: (stage) => withShadows(stage, new stage.THREE.PointLight(0xffffff, 20).translateZ(1.8)),
  },
  'shadows of front sides, from a spot light': {
    kept: 0.65,
    first: true,
    apply(stage) {
      withShadows(stage, new stage.THREE.SpotLight(0xffffff, 60).translateZ(5));
      changeAll({ shadowSide: 0 })(stage);
    },
  },
  'variance shadows': {
    kept: 0.65,
    first: true,
    apply(stage) {
      stage.renderer.shadowMap.type = stage.THREE.VSMShadowMap;
      withShadows(stage);
    },
  },

  'a clipping plane for the renderer': {
    only: webgl,
    kept: 0.55,
    state: 'clip_plane',
    first: true,
    apply(stage) {
      stage.renderer.clippingPlanes = [new stage.THREE.Plane().setComponents(-1, 0, 0, 0.1)];
      withShadows(stage);
    },
  },
  'a clipping plane whose normal is long': {
    only: webgl,
    state: 'clip_plane',
    apply: ({ THREE, renderer }) =>
      (renderer.clippingPlanes = [new THREE.Plane().setComponents(3, 0, 0, 0.3)]),
  },
  'clipping planes that only WebGLRenderer has': {
    only: webgpu,
    state: 'on',
    apply({ THREE, renderer, part }) {
      renderer.localClippingEnabled = true;
      renderer.clippingPlanes = part('shell').material.clippingPlanes = [new THREE.Plane()];
    },
  },
  'a clipping plane that misses': {
    only: webgl,
    state: 'on',
    apply({ THREE, renderer, part }) {
      renderer.localClippingEnabled = true;
      renderer.clippingPlanes = part('shell').material.clippingPlanes = [
        new THREE.Plane().setComponents(1, 0, 0, 3),
      ];
    },
  },
  ...Object.fromEntries(
    [{}, { clipIntersection: true }, { clipShadows: true }].map((members) => [
      `clipping planes for a material ${JSON.stringify(members)}`,
      {
        only: webgl,
        kept: 0.65,
        state: 'clip_plane',
        first: true,
        apply(stage) {
          const clippingPlanes = [
            [-1, 0, 0, 0],
            [0, -1, 0, 0],
          ].map((plane) => new stage.THREE.Plane().setComponents(...plane));
          stage.renderer.localClippingEnabled = true;
          changeShell({ clippingPlanes, ...members })(stage);
          withShadows(stage);
        },
      },
    ]),
  ),
  'clipping planes that the renderer ignores': {
    state: 'on',
    apply: ({ THREE, part }) => (part('shell').material.clippingPlanes = [new THREE.Plane()]),
  },
  'a clipping group': {
    only: webgpu,
    kept: 0.65,
    state: 'clip_plane',
    first: true,
    apply: ({ THREE, scene, model }) =>
      scene.add(
        Object.assign(new THREE.ClippingGroup(), { clippingPlanes: [new THREE.Plane()] }).add(
          model,
        ),
      ),
  },
  'a bundle': {
    only: /^WebGPURenderer$/,
    first: true,
    apply: ({ THREE, scene, model }) => scene.add(new THREE.BundleGroup().add(model)),
  },
  'static meshes': {
    kept: 0.65,
    state: 'on',
    apply: ({ model }) => each(model, (mesh) => (mesh.static = true)),
  },
};
