// Changes to a stage that several scenarios make.

export const each = (root, change) => root.traverse((object) => object.isMesh && change(object));
export const changeAll =
  (members) =>
  ({ model }) =>
    each(model, ({ material }) => Object.assign(material, members, { needsUpdate: true }));
export const changeShell =
  (members) =>
  ({ part }) =>
    Object.assign(part('shell').material, members, { needsUpdate: true });
export const webgl = /^WebGLRenderer/;
export const webgpu = /^WebGPURenderer/;

export function withShadows(stage, light = stage.sun) {
  const { THREE, renderer, scene, model } = stage;
  const floor = new THREE.Mesh(new THREE.PlaneGeometry(8, 8), new THREE.MeshLambertMaterial());
  floor.position.z = -2;
  scene.add(floor, light);
  renderer.shadowMap.enabled = light.castShadow = floor.receiveShadow = true;
  light.shadow.mapSize.set(256, 256);
  each(model, (mesh) => (mesh.castShadow = mesh.receiveShadow = true));
}

/** Two eyes side by side, as three.js sets them up for a headset. `adjust` may change each. */
export function withStereo(stage, adjust = () => {}) {
  const { THREE, camera } = stage;
  const eyes = [0, 1].map((i) =>
    Object.assign(camera.clone(), { viewport: new THREE.Vector4(128 * i, 0, 128, 256) }),
  );
  const both = new THREE.ArrayCamera(eyes);
  eyes.forEach((eye, i) => [eye, both].forEach(({ layers }) => layers.enable(1 + i)));
  each(stage.scene, (mesh) => (mesh.frustumCulled = false));
  stage.render = () => {
    eyes.forEach((eye, i) => {
      eye.position.copy(camera.position);
      eye.quaternion.copy(camera.quaternion);
      eye.translateX(i ? 0.1 : -0.1).rotateY(i ? -0.1 : 0.1);
      eye.setViewOffset(1, 1, i ? 0.05 : -0.05, 0, 1, 1);
      adjust(eye, i);
      eye.updateMatrixWorld();
    });
    stage.renderer.render(stage.scene, both);
  };
  return eyes;
}
