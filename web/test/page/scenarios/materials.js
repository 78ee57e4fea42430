// Materials and shaders that let things show through, or move them.
import { changeAll, changeShell, webgl, webgpu } from './changes.js';

export const materials = {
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
};
