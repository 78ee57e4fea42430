// Sides, and parts that move or vanish.
import { changeAll, each } from './changes.js';

export const parts = {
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
};
