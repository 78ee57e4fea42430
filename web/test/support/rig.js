// A generated mesh that is skinned and morphed.
import { Matrix4, Quaternion, Vector3 } from 'three';

import { Builder, ring } from '../../../tests/preprocess/export/support/build.js';

export const jointCount = 4;

/** A ring with a joint for each quarter, a target that swells one side, and one that bends it. */
export function rig(around = 48) {
  const shape = { ...ring(around, 0.35), JOINTS_0: [], WEIGHTS_0: [] };
  const targets = [[], []];
  for (let vertex = 0; vertex < around * around; ++vertex) {
    const along = jointCount * shape.TEXCOORD_0[2 * vertex];
    const joint = Math.floor(along);
    const next = Math.min(Math.max(2 * (along - joint) - 0.5, 0), 1);
    shape.JOINTS_0.push(joint, next > 0 ? (joint + 1) % jointCount : 0, 0, 0);
    shape.WEIGHTS_0.push(1 - next, next, 0, 0);
    const x = shape.POSITION[3 * vertex];
    const normal = shape.NORMAL.slice(3 * vertex, 3 * vertex + 3);
    targets[0].push(...normal.map((value) => 0.1 * Math.max(x, 0) * value));
    targets[1].push(0, 0, 0.3 * Math.min(x, 0) ** 2);
  }
  return { shape, targets };
}

/** The ring as `body`, a small one that is only morphed as `face`, and a clip of one second. */
export function rigFile() {
  const builder = new Builder();
  const material = builder.add('materials', { pbrMetallicRoughness: { metallicFactor: 0 } });
  const primitive = ({ shape, targets }) =>
    builder.primitive(shape, {
      material,
      targets: targets.map((offsets) => ({ POSITION: builder.accessor(offsets, 'VEC3') })),
    });
  const face = rig(32);
  delete face.shape.JOINTS_0;
  delete face.shape.WEIGHTS_0;
  builder.place([primitive(rig())], { name: 'body', skin: 0 });
  builder.place([primitive(face)], { name: 'face', scale: [0.4, 0.4, 0.4] }, { weights: [0.5, 0] });

  const places = [
    [1, 0, 0],
    [0, 1, 0],
    [-1, 0, 0],
    [0, -1, 0],
  ];
  const joints = places.map((translation, i) =>
    builder.add('nodes', { name: `joint${i}`, translation }),
  );
  const root = builder.add('nodes', { name: 'root', children: joints });
  builder.json.scenes[0].nodes.push(root);
  const inverses = places.flatMap((place) =>
    new Matrix4()
      .setPosition(...place)
      .invert()
      .toArray(),
  );
  builder.add('skins', { joints, inverseBindMatrices: builder.accessor(inverses, 'MAT4') });

  const turns = (axis, ...angles) =>
    angles.flatMap((angle) =>
      new Quaternion().setFromAxisAngle(new Vector3(...axis), angle).toArray(),
    );
  const tracks = [
    [root, 'rotation', 'VEC4', turns([0.6, 0.8, 0], 0, 2, 4)],
    [joints[0], 'rotation', 'VEC4', turns([0, 1, 0], 0, 0.7, -0.4)],
    [joints[1], 'translation', 'VEC3', [0, 1, 0, 0, 1.2, 0.3, 0.1, 0.9, -0.2]],
    [joints[2], 'scale', 'VEC3', [1, 1, 1, 1.3, 1, 0.8, 0.8, 1.1, 1.2]],
    [0, 'weights', 'SCALAR', [0, 0, 1, -0.5, -0.5, 1]],
    [1, 'weights', 'SCALAR', [1, 0, -0.5, 1, 0, -1]],
  ];
  const input = builder.accessor([0, 0.5, 1], 'SCALAR');
  builder.add('animations', {
    samplers: tracks.map(([, , type, values]) => ({
      input,
      output: builder.accessor(values, type),
    })),
    channels: tracks.map(([node, path], sampler) => ({ sampler, target: { node, path } })),
  });
  return builder;
}
