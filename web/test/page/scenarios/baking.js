// Meshes that are baked in the browser.
import { webgl, withShadows } from './changes.js';

/** Replaces the model with a mesh that is baked at run time. */
async function showBaked({ THREE, scene, model, culler }, geometry, material, options) {
  const mesh = new THREE.Mesh(geometry, material ?? new THREE.MeshNormalMaterial());
  scene.remove(model).add(mesh);
  await culler?.bake(mesh, options);
  return mesh;
}

const knot = (THREE) => new THREE.TorusKnotGeometry(1, 0.3, 160, 24);

export const baking = {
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
