// What users of three.js do to a model. Each is drawn with the plugin and without.
//
// `kept` bounds the share of triangles that the exact tests may keep, and `state` is what baked
// visibility must report. `only` names the renderers that have the feature.

const each = (root, change) => root.traverse((object) => object.isMesh && change(object));
const changeAll =
  (members) =>
  ({ model }) =>
    each(model, ({ material }) => Object.assign(material, members, { needsUpdate: true }));
const changeShell =
  (members) =>
  ({ part }) =>
    Object.assign(part('shell').material, members, { needsUpdate: true });
const webgl = /^WebGLRenderer/;
const webgpu = /^WebGPURenderer/;

export function withShadows(stage, light = stage.sun) {
  const { THREE, renderer, scene, model } = stage;
  const floor = new THREE.Mesh(new THREE.PlaneGeometry(8, 8), new THREE.MeshLambertMaterial());
  floor.position.z = -2;
  scene.add(floor, light);
  renderer.shadowMap.enabled = light.castShadow = floor.receiveShadow = true;
  light.shadow.mapSize.set(256, 256);
  each(model, (mesh) => (mesh.castShadow = mesh.receiveShadow = true));
}

function addCopies({ THREE, scene, part, culler }, scales) {
  const { geometry, material } = part('shared');
  const copies = new THREE.InstancedMesh(geometry, material, scales.length);
  scales.forEach((scale, i) =>
    copies.setMatrixAt(i, new THREE.Matrix4().makeScale(...scale).setPosition(i - 1, 1.8, 0)),
  );
  scene.add(copies);
  culler?.add(copies);
  return copies;
}

/** Replaces the model with a mesh that is baked at run time. */
async function showBaked({ THREE, scene, model, culler }, geometry, material, options) {
  const mesh = new THREE.Mesh(geometry, material ?? new THREE.MeshNormalMaterial());
  scene.remove(model).add(mesh);
  await culler?.bake(mesh, options);
  return mesh;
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

const knot = (THREE) => new THREE.TorusKnotGeometry(1, 0.3, 160, 24);

export const scenarios = {
  'nothing special': { kept: 0.65, state: 'on', apply() {} },
  masks: { kept: 0.57, state: 'on', apply: ({ culler }) => culler && (culler.masks = true) },

  'back sides': { kept: 0.7, state: 'other_side', apply: changeAll({ side: 1 }) },
  'both sides': { state: 'on', apply: changeAll({ side: 2 }) },
  'one side of a double-sided part': {
    kept: 0.65,
    state: 'other_side',
    apply: changeAll({ side: 0 }),
  },

  'the model moved, mirrored and sheared': {
    kept: 0.65,
    state: 'on',
    apply({ model }) {
      model.matrixAutoUpdate = false;
      model.matrix.set(-1, 0.3, 0, 0.2, 0, 0.8, 0.2, 0, 0, 0, 1.2, 0.1, 0, 0, 0, 1);
      model.matrixWorldNeedsUpdate = true;
    },
  },
  'a part moved': {
    kept: 0.65,
    state: 'moved',
    apply: ({ part }) => (part('shell').position.x = 0.5),
  },
  'a hidden part moved out': {
    kept: 0.65,
    state: 'moved',
    apply: ({ part }) => (part('core').position.z = 0.5),
  },
  'a part scaled to nothing': {
    state: 'moved',
    apply: ({ part }) => part('shell').scale.setScalar(0),
  },
  'a part hidden': {
    kept: 0.65,
    state: 'moved',
    apply: ({ part }) => (part('shell').visible = false),
  },
  'a part removed': {
    kept: 0.65,
    state: 'moved',
    apply: ({ part }) => part('shell').removeFromParent(),
  },
  'a part in a hidden group': {
    state: 'moved',
    apply: ({ THREE, model, part }) =>
      model.add(Object.assign(new THREE.Group().add(part('shell')), { visible: false })),
  },
  'a part on another layer': { state: 'moved', apply: ({ part }) => part('shell').layers.set(2) },
  'a part with a draw range': {
    state: 'moved',
    apply: ({ part }) => part('shell').geometry.setDrawRange(300, 3000),
  },
  'a part with another geometry': {
    state: 'moved',
    apply: ({ THREE, part }) => (part('shell').geometry = new THREE.SphereGeometry(0.5)),
  },
  'fewer copies': {
    state: 'moved',
    apply: ({ part }) => each(part('copies'), (mesh) => (mesh.count = 1)),
  },
  'a part hidden and shown again': {
    state: 'on',
    apply({ part, render }) {
      part('shell').visible = false;
      render();
      part('shell').visible = true;
    },
  },
  'a hidden material': { state: 'moved', apply: changeShell({ visible: false }) },
  'a transparent part': {
    kept: 0.65,
    state: 'see_through',
    apply: changeShell({ transparent: true, opacity: 0.4 }),
  },
  'a transparent part with both sides': {
    state: 'see_through',
    apply: changeShell({ transparent: true, opacity: 0.4, side: 2 }),
  },
  'an additive part': { state: 'see_through', apply: changeShell({ blending: 2 }) },
  'a part that writes no depth': {
    state: 'see_through',
    apply: changeShell({ depthWrite: false }),
  },
  'a hashed part': { state: 'see_through', apply: changeShell({ alphaHash: true, opacity: 0.5 }) },
  'a wireframe': { state: 'see_through', apply: changeShell({ wireframe: true }) },
  'a part shown through the others': {
    state: 'see_through',
    apply: ({ part }) =>
      Object.assign(part('core').material, {
        depthTest: false,
        transparent: true,
        needsUpdate: true,
      }),
  },
  'a transmissive part with both sides': {
    state: 'see_through',
    first: true,
    apply: ({ THREE, part }) =>
      (part('shell').material = new THREE.MeshPhysicalMaterial({
        transmission: 1,
        roughness: 0.1,
        thickness: 0.3,
        side: 2,
      })),
  },
  'glass made transmissive': {
    kept: 0.65,
    state: 'on',
    first: true,
    apply: ({ THREE, part }) =>
      (part('glass').material = new THREE.MeshPhysicalMaterial({
        transmission: 1,
        roughness: 0.1,
        thickness: 2,
      })),
  },
  'an override for the scene': {
    kept: 0.65,
    apply: ({ THREE, scene }) => (scene.overrideMaterial = new THREE.MeshNormalMaterial()),
  },
  'an override that draws back sides': {
    kept: 0.7,
    state: 'see_through',
    apply: ({ THREE, scene }) =>
      (scene.overrideMaterial = new THREE.MeshNormalMaterial({ side: 1, transparent: true })),
  },

  'a displacement map': {
    state: 'see_through',
    apply({ THREE, part }) {
      const map = new THREE.DataTexture(
        Uint8Array.from({ length: 256 }, (_, i) => (i * 97) % 256),
        8,
        8,
      );
      map.needsUpdate = true;
      changeShell({ displacementMap: map, displacementScale: 0.4 })({ part });
    },
  },
  'a shader that moves vertices': {
    only: webgl,
    state: 'see_through',
    apply: changeShell({
      onBeforeCompile(shader) {
        shader.vertexShader = shader.vertexShader.replace(
          '#include <begin_vertex>',
          'vec3 transformed = position.yzx;',
        );
      },
    }),
  },
  'a node that moves vertices': {
    only: webgpu,
    state: 'see_through',
    apply: ({ THREE, part }) =>
      (part('shell').material = new THREE.MeshNormalNodeMaterial({
        positionNode: THREE.TSL.positionLocal.yzx,
      })),
  },
  'such a node on a loaded material': {
    only: webgpu,
    state: 'see_through',
    apply: (stage) => changeShell({ positionNode: stage.THREE.TSL.positionLocal.yzx })(stage),
  },
  'a mask node on a loaded material': {
    only: webgpu,
    state: 'see_through',
    apply: (stage) => changeShell({ maskNode: stage.THREE.TSL.positionLocal.x.lessThan(0) })(stage),
  },
  'a pass that leaves a part out': {
    only: webgpu,
    kept: 0.65,
    state: 'moved',
    apply(stage) {
      const { renderer, render } = stage;
      stage.render = () => {
        renderer.setRenderObjectFunction(
          (object, ...rest) => object.name === 'shell' || renderer.renderObject(object, ...rest),
        );
        render();
        renderer.setRenderObjectFunction(null);
      };
    },
  },
  'a part pulled forward in depth': {
    state: 'see_through',
    apply: ({ part }) =>
      Object.assign(part('core').material, {
        polygonOffset: true,
        polygonOffsetFactor: -8,
        needsUpdate: true,
      }),
  },
  'the usual offset under lines': {
    kept: 0.65,
    state: 'on',
    apply: changeAll({ polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 }),
  },
  'unknown shaders on every part': {
    only: webgl,
    whole: true,
    state: 'see_through',
    apply: changeAll({ onBeforeCompile() {} }),
  },
  'a shader that is vouched for': {
    only: webgl,
    kept: 0.65,
    state: 'on',
    apply: ({ THREE, part }) =>
      (part('shell').material = new THREE.ShaderMaterial({ userData: { backcull: true } })),
  },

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

  'a clone of the model': {
    kept: 0.65,
    state: 'on',
    apply(stage) {
      const original = stage.model;
      stage.model = original.clone().translateX(1.5).rotateY(2);
      stage.scene.add(stage.model);
      stage.model.scale.setScalar(0.5);
      original.getObjectByName('shell').visible = false;
    },
  },
  'a clone that was made while parts were out of place': {
    kept: 0.65,
    state: 'on',
    apply(stage) {
      const original = stage.model.removeFromParent();
      const names = ['shell', 'mirrored', 'turned'];
      for (const name of names) stage.part(name).position.x += 4;
      stage.scene.add((stage.model = original.clone()));
      for (const name of names) stage.model.getObjectByName(name).position.x -= 4;
    },
  },
  'an InstancedMesh with a copy scaled to nothing': {
    kept: 0.62,
    apply(stage) {
      stage.scene.remove(stage.model);
      addCopies(stage, [
        [0, 0, 0],
        [1, 1, 1],
      ]).position.y = -1.8;
    },
  },
  'meshes of the user that share a geometry': {
    kept: 0.65,
    state: 'on',
    apply({ THREE, scene, part, culler }) {
      for (const side of [0, 1, 0]) {
        const mesh = new THREE.Mesh(part('core').geometry, new THREE.MeshNormalMaterial({ side }));
        scene.add(mesh.rotateX(scene.children.length).translateZ(0.5));
        culler?.add(mesh);
      }
    },
  },
  'a mesh that shares a geometry and is not culled': {
    apply: ({ THREE, scene, part }) =>
      scene.add(new THREE.Mesh(part('shell').geometry, new THREE.MeshNormalMaterial()).rotateX(2)),
  },
  'an InstancedMesh': {
    kept: 0.65,
    apply: (stage) =>
      addCopies(stage, [
        [0.4, 0.4, 0.4],
        [0.3, 0.5, 0.9],
        [0.2, 0.2, 0.2],
      ]),
  },
  'an InstancedMesh with a mirrored copy': {
    apply: (stage) =>
      addCopies(stage, [
        [0.4, 0.4, 0.4],
        [-0.5, 0.5, 0.5],
      ]),
  },
  'an InstancedMesh of mirrored copies, itself mirrored': {
    kept: 0.65,
    apply: (stage) =>
      addCopies(stage, [
        [-0.4, 0.4, 0.4],
        [-0.5, 0.5, 0.5],
      ]).scale.set(1, -1, 1),
  },
  'a part that its own callback moves': {
    kept: 0.65,
    apply({ part }) {
      const mesh = part('glass');
      const earlier = mesh.onBeforeRender;
      mesh.onBeforeRender = function (...parameters) {
        earlier.apply(this, parameters);
        this.matrixWorld.makeRotationY(2).setPosition(0, 1, 1);
      };
      mesh.onAfterRender = () => {};
    },
  },
  'geometries disposed of and drawn again': {
    kept: 0.65,
    state: 'on',
    apply: ({ model }) => each(model, (mesh) => mesh.geometry.dispose()),
  },
  'culling turned off': {
    state: 'not_asked',
    whole: true,
    apply: ({ culler }) => culler && (culler.enabled = false),
  },
  'the culler disposed of': {
    whole: true,
    state: 'not_baked',
    apply: ({ culler }) => culler?.dispose(),
  },
  'meshes that opt out': {
    whole: true,
    apply: ({ model }) => each(model, (mesh) => (mesh.userData.backcull = false)),
  },

  'a geometry baked at run time': {
    kept: 0.6,
    apply: (stage) => showBaked(stage, knot(stage.THREE)),
  },
  'one without indices, baked in a worker': {
    kept: 0.6,
    apply: (stage) => showBaked(stage, knot(stage.THREE).toNonIndexed(), null, { worker: true }),
  },
  'one that is transparent': {
    kept: 0.99,
    apply: (stage) =>
      showBaked(
        stage,
        new stage.THREE.SphereGeometry(1.5, 96, 48),
        new stage.THREE.MeshNormalMaterial({ transparent: true, opacity: 0.5 }),
      ),
  },
  'one that becomes transparent': {
    whole: true,
    async apply(stage) {
      const { material } = await showBaked(stage, knot(stage.THREE));
      Object.assign(material, { transparent: true, opacity: 0.5 });
    },
  },
  'one with groups and one material': {
    kept: 0.6,
    apply: (stage) => showBaked(stage, new stage.THREE.BoxGeometry(2, 2, 2, 12, 12, 12)),
  },
  'one with a material for each group': {
    kept: 0.65,
    keptOnly: webgl,
    first: true,
    async apply(stage) {
      const geometry = knot(stage.THREE);
      geometry.addGroup(0, 9000, 0);
      geometry.addGroup(9000, Infinity, 1);
      const materials = [0, 1].map(
        (side) => new stage.THREE.MeshLambertMaterial({ side, color: side ? 'red' : 'blue' }),
      );
      withShadows({ ...stage, model: await showBaked(stage, geometry, materials) });
    },
  },
};
