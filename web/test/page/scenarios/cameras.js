// Projections, several cameras, and mirrors.
import { each, webgl, webgpu, withShadows, withStereo } from './changes.js';

export const cameras = {
  'an orthographic camera': {
    kept: 0.65,
    state: 'on',
    apply: (stage) => (stage.camera = new stage.THREE.OrthographicCamera(-1, 3, 2, -2, 0.1, 20)),
  },
  'an orthographic camera that is upside down': {
    state: 'other_side',
    apply: (stage) => (stage.camera = new stage.THREE.OrthographicCamera(-2, 2, -2, 2, 0.1, 20)),
  },
  'a projection that mirrors': {
    state: 'other_side',
    apply: ({ THREE, camera }) =>
      camera.projectionMatrix.premultiply(new THREE.Matrix4().makeScale(-1, 1, 1)),
  },
  'reversed depth': {
    kept: 0.65,
    state: 'on',
    first: true,
    options: { reversedDepthBuffer: true },
    apply() {},
  },
  'reversed depth, orthographic and with shadows': {
    kept: 0.65,
    state: 'on',
    first: true,
    options: { reversedDepthBuffer: true },
    apply(stage) {
      stage.camera = new stage.THREE.OrthographicCamera(-2, 2, 2, -2, 0.1, 20);
      withShadows(stage);
    },
  },
  'a near plane through the model': {
    state: 'near_plane',
    apply: ({ camera }) => Object.assign(camera, { near: 4.8 }).updateProjectionMatrix(),
  },
  'twelve cameras in one frame': {
    kept: 0.8,
    apply(stage) {
      const { renderer, scene, camera } = stage;
      const cameras = Array.from({ length: 12 }, () => camera.clone());
      stage.render = () => {
        renderer.clear();
        renderer.autoClear = false;
        cameras.forEach((one, i) => {
          one.position.copy(camera.position).applyAxisAngle(camera.up, i);
          one.lookAt(0, 0, 0);
          one.setViewOffset(1, 1, -(i % 4), -Math.floor(i / 4), 4, 3);
          renderer.render(scene, one);
        });
      };
    },
  },
  'an array of cameras': {
    first: true,
    apply(stage) {
      const { THREE, camera } = stage;
      const halves = [0, 1].map((i) =>
        Object.assign(camera.clone(), { viewport: new THREE.Vector4(128 * i, 0, 128, 256) }),
      );
      const both = new THREE.ArrayCamera(halves);
      each(stage.model, (mesh) => (mesh.frustumCulled = false));
      stage.render = () => {
        halves.forEach((half, i) => {
          half.position.copy(camera.position).multiplyScalar(i ? 1 : -1);
          half.lookAt(0, 0, 0);
          half.updateMatrixWorld();
        });
        stage.renderer.render(stage.scene, both);
      };
    },
  },
  'a headset': { kept: 0.7, state: 'on', first: true, apply: (stage) => withStereo(stage) },
  'a headset, with shadows': {
    kept: 0.8,
    first: true,
    apply: (stage) => (withShadows(stage), withStereo(stage)),
  },
  'a headset with an occluder for one eye only': {
    state: 'moved',
    first: true,
    apply: (stage) => (withStereo(stage), stage.part('shell').layers.set(1)),
  },
  'a headset with a mirrored eye': {
    first: true,
    apply: (stage) =>
      withStereo(stage, (eye, i) => i && eye.projectionMatrix.scale({ x: -1, y: 1, z: 1 })),
  },
  'a headset with a mesh that turns for each eye': {
    only: webgl,
    first: true,
    apply(stage) {
      const [left] = withStereo(stage);
      const mesh = stage.part('shared');
      mesh.onBeforeRender = (renderer, scene, camera) => {
        mesh.rotation.y = camera === left ? 0 : 3;
        mesh.updateMatrixWorld();
      };
    },
  },
  'a cube camera': {
    kept: 0.65,
    first: true,
    apply(stage) {
      const { THREE, renderer, scene, render } = stage;
      const target = new (
        renderer.isWebGLRenderer ? THREE.WebGLCubeRenderTarget : THREE.CubeRenderTarget
      )(64);
      const cube = new THREE.CubeCamera(0.1, 20, target);
      const ball = new THREE.Mesh(
        new THREE.SphereGeometry(0.5, 12, 8),
        new THREE.MeshBasicMaterial({ envMap: target.texture }),
      );
      scene.add(ball);
      stage.render = () => {
        ball.visible = false;
        cube.update(renderer, scene);
        ball.visible = true;
        render();
      };
    },
  },
  'a mirror': {
    only: webgl,
    kept: 0.65,
    async apply({ THREE, scene }) {
      const { Reflector } = await import('three/addons/objects/Reflector.js');
      const mirror = new Reflector(new THREE.PlaneGeometry(9, 9), {
        textureWidth: 256,
        textureHeight: 256,
        multisample: 0,
      });
      mirror.position.z = -0.2;
      scene.add(mirror);
    },
  },
  'a mirror node': {
    only: webgpu,
    kept: 0.65,
    first: true,
    apply({ THREE, scene }) {
      const colorNode = THREE.TSL.reflector();
      const mirror = new THREE.Mesh(
        new THREE.PlaneGeometry(9, 9),
        new THREE.MeshBasicNodeMaterial({ colorNode }),
      );
      mirror.position.z = -0.2;
      scene.add(mirror.add(colorNode.target));
    },
  },
};
