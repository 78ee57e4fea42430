// What users of three.js do to the model of support/rig.js, while its clip plays.
//
// `beforeBake` needs a bake in the browser, `apply` comes before the first frame, and `each` before
// every one. `kept` bounds the share of triangles. In the later half of the frames those that are
// `whole` keep all, after as many `warnings`. `only` names the renderers that have the feature.
import { clone } from 'three/addons/utils/SkeletonUtils.js';

import { webgl, withShadows, withStereo } from './scenarios/changes.js';

const withoutFace = ({ part }) => (part('face').visible = false);
const scaleWeights = ({ part }, scaleOf) => {
  const weights = part('body').geometry.attributes.skinWeight;
  weights.array.forEach((weight, i) => (weights.array[i] = weight * scaleOf(i >> 2)));
  weights.needsUpdate = true;
};
const unevenly = (vertex) => 1 + 0.03 * Math.sin(Math.floor(vertex / 48) / 4);

/** An edit of the body's geometry after some frames, which makes its cull data wrong. */
const edit = (change) => ({
  whole: true,
  warnings: 1,
  apply: withoutFace,
  each: (stage, i) => i === 4 && change(stage.part('body').geometry, stage),
});

export const poseScenarios = {
  'nothing special': {},
  'back sides': { apply: ({ part }) => (part('body').material.side = 1) },
  masks: { apply: ({ culler }) => culler && (culler.masks = true) },
  'an orthographic camera': {
    apply: (stage) => (stage.camera = new stage.THREE.OrthographicCamera(-1, 3, 2, -2, 0.1, 20)),
  },
  'a headset': { apply: (stage) => withStereo(stage) },
  'shadows, and a second camera': {
    apply(stage) {
      withShadows(stage);
      const { renderer, scene, camera, render } = stage;
      const other = camera.clone();
      stage.render = () => {
        renderer.autoClear = true;
        render();
        renderer.autoClear = false;
        other.position.copy(camera.position).negate();
        other.lookAt(1, 1, 0);
        renderer.render(scene, other);
      };
    },
  },

  'the model moving, mirrored and stretched': {
    each({ model }, i) {
      model.position.set(0.05 * i, 0.2, 0);
      model.rotation.y = i;
      model.scale.set(-1, 0.8, 1.2);
    },
  },
  'the mesh mirrored, and not its bones': { apply: ({ part }) => part('body').scale.set(1, -2, 1) },
  'the bones mirrored, and not the mesh': { apply: ({ part }) => part('root').scale.set(-1, 1, 1) },
  'joints that are mirrored and collapsed': {
    kept: 0.95,
    apply({ part }) {
      part('joint1').scale.set(1, 1, -1);
      part('joint3').scale.setScalar(0);
    },
  },
  'a bind matrix': {
    apply: ({ THREE, part }) =>
      part('body').bind(
        part('body').skeleton,
        new THREE.Matrix4().makeRotationX(2).setPosition(0, 0.1, 0),
      ),
  },
  'a detached skeleton': {
    apply({ THREE, part }) {
      const body = part('body');
      body.bindMode = THREE.DetachedBindMode;
      body.bind(body.skeleton, new THREE.Matrix4().makeRotationX(3));
      body.rotateY(2).translateX(0.5);
    },
  },
  'a model that is far from the origin': {
    whole: true,
    apply(stage) {
      withoutFace(stage);
      stage.centre.copy(stage.model.position.set(3e5, 0, 0));
    },
  },

  'bones that its own callback moves': {
    apply({ part }) {
      const body = part('body');
      body.onBeforeRender = () => {
        part('root').rotateX(2).updateMatrixWorld();
        body.skeleton.update();
        body.morphTargetInfluences[1] = 1;
      };
    },
  },
  'bones that move between two renders of a frame': {
    kept: 0.95,
    apply(stage) {
      const { part, render } = stage;
      stage.render = () => {
        render();
        part('root').rotateX(2);
        render();
      };
    },
  },
  'a skeleton that a mesh without cull data draws first': {
    kept: 0.95,
    apply(stage) {
      const { THREE, scene, part, render } = stage;
      const body = part('body');
      const other = new THREE.SkinnedMesh(body.geometry.clone(), body.material);
      other.geometry.setDrawRange(0, 3);
      other.bind(body.skeleton, body.bindMatrix);
      scene.add(Object.assign(other, { frustumCulled: false, renderOrder: -1 }));
      let frames = 0;
      stage.render = () => {
        if (++frames % 2) {
          body.visible = false;
          render();
          body.visible = true;
          part('root').rotateX(2);
        }
        render();
      };
    },
  },
  'clones in other poses': {
    apply(stage) {
      stage.clones = [-1, 1].map((side) => clone(stage.model).translateZ(side));
      stage.scene.add(...stage.clones);
    },
    each: ({ clones }, i) =>
      clones.forEach((one, k) => {
        one.getObjectByName('root').rotation.x = i + 2 * k;
        one.getObjectByName('face').morphTargetInfluences[k] = Math.sin(i);
      }),
  },
  'the same geometry on a plain Mesh': {
    apply({ THREE, scene, part, culler }) {
      const mesh = new THREE.Mesh(part('body').geometry, part('body').material).translateZ(1);
      mesh.morphTargetInfluences[1] = 1;
      scene.add(mesh);
      culler?.add(mesh);
    },
  },
  'an InstancedMesh with a morphTexture': {
    whole: true,
    apply({ THREE, renderer, scene, model, part, culler }) {
      const face = part('face');
      const copies = new THREE.InstancedMesh(face.geometry, face.material, 2);
      if (renderer.isWebGLRenderer) copies.morphTargetInfluences = [0, 0];
      for (const i of [0, 1]) {
        copies.setMatrixAt(i, new THREE.Matrix4().setPosition(0, 0, i));
        copies.setMorphAt(i, { morphTargetInfluences: [2 * i, -4] });
      }
      copies.morphTexture.needsUpdate = true;
      scene.remove(model).add(copies);
      culler?.add(copies);
    },
  },
  'an InstancedMesh whose copies share their weights': {
    only: webgl,
    apply({ THREE, scene, part, culler }) {
      const { geometry, material, morphTargetInfluences } = part('face');
      const copies = new THREE.InstancedMesh(geometry, material, 2);
      copies.setMatrixAt(1, new THREE.Matrix4().setPosition(0, 0, 1));
      scene.add(Object.assign(copies, { morphTargetInfluences }));
      culler?.add(copies);
    },
  },

  'a displacement map': {
    whole: true,
    apply({ THREE, part }) {
      const displacementMap = new THREE.DataTexture(
        Uint8Array.from({ length: 256 }, (_, i) => (i * 97) % 256),
        8,
        8,
      );
      displacementMap.needsUpdate = true;
      for (const name of ['body', 'face'])
        Object.assign(part(name).material, { displacementMap, displacementScale: 0.4 });
    },
  },
  'a shader of the user': {
    only: webgl,
    whole: true,
    apply: ({ part }) =>
      ['body', 'face'].forEach((name) => (part(name).material.onBeforeCompile = () => {})),
  },
  'the culler disposed of': { whole: true, each: ({ culler }, i) => i === 4 && culler?.dispose() },

  'geometries disposed of and drawn again': {
    each: ({ model }, i) => i === 4 && model.traverse(({ geometry }) => geometry?.dispose()),
  },
  'weights that do not sum to one, away from the origin': {
    kept: 0.95,
    beforeBake: (stage) => scaleWeights(stage, unevenly),
    apply(stage) {
      stage.centre.copy(stage.model.position.set(20, 0, 5));
      stage.part('body').position.set(0, 1, 1);
    },
  },
  'such weights, normalised after the bake': {
    kept: 0.95,
    beforeBake: (stage) => scaleWeights(stage, unevenly),
    apply: ({ part }) => part('body').normalizeSkinWeights(),
  },
  'targets that are not relative': {
    beforeBake({ part }) {
      for (const { geometry } of [part('body'), part('face')]) {
        const base = geometry.attributes.position.array;
        for (const { array } of geometry.morphAttributes.position)
          array.forEach((offset, i) => (array[i] = base[i] + offset));
        geometry.morphTargetsRelative = false;
      }
    },
  },
  'a material for each group': {
    only: webgl,
    beforeBake({ THREE, part }) {
      const body = part('body');
      body.geometry.addGroup(0, 6000, 0);
      body.geometry.addGroup(6000, Infinity, 1);
      body.material = [body.material, new THREE.MeshNormalMaterial({ side: 1 })];
    },
  },
  'a bake in a worker': { beforeBake() {}, bakeOptions: { worker: true } },

  'weights that are scaled later': edit((_, stage) =>
    scaleWeights(stage, (vertex) => 1 + 0.2 * Math.sin(vertex)),
  ),
  'one vertex given to another joint': edit(({ attributes: { skinIndex, skinWeight } }) => {
    const vertex = skinWeight.array.indexOf(1) >> 2;
    for (const k of [0, 1])
      skinIndex.setComponent(vertex, k, (skinIndex.getComponent(vertex, k) + 2) % 4);
    skinIndex.needsUpdate = true;
  }),
  // WebGPURenderer keeps the old targets until it happens to build its shader again.
  'targets that are edited and uploaded again': {
    only: webgl,
    ...edit((geometry) => {
      geometry.morphAttributes.position[0].array.reverse();
      geometry.dispose();
    }),
  },
  'targets that stop being relative': edit((geometry) => (geometry.morphTargetsRelative = false)),
};
