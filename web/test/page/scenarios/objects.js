// Clones, shared geometries, instances, and turning the plugin off.
import { each } from './changes.js';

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

export const objects = {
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
};
