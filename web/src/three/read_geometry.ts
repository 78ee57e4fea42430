// Copying a BufferGeometry's arrays, with their numbers as a shader gets them.
import type { BufferAttribute, BufferGeometry, InterleavedBufferAttribute } from 'three';

import { requireArgument } from '../error.js';
import type { Deformation } from '../index.js';

export type VertexAttribute = BufferAttribute | InterleavedBufferAttribute;

const influences = 4;
const noTargets: readonly VertexAttribute[] = [];

export function attributeOf(geometry: BufferGeometry, name: string): VertexAttribute | undefined {
  return geometry.attributes[name];
}

export function targetsOf(geometry: BufferGeometry): readonly VertexAttribute[] {
  return geometry.morphAttributes.position ?? noTargets;
}

export function hasSkin(geometry: BufferGeometry): boolean {
  return geometry.hasAttribute('skinIndex') && geometry.hasAttribute('skinWeight');
}

/** False once the array has been freed after its upload, or if it was only ever on the GPU. */
export function isReadable(attribute: VertexAttribute | undefined): attribute is VertexAttribute {
  return ((attribute as Partial<BufferAttribute> | undefined)?.array?.length ?? 0) > 0;
}

/** The first `width` components of each vertex. `name` is for the error. */
function read(attribute: VertexAttribute | undefined, width: number, name: string): Float32Array {
  requireArgument(
    isReadable(attribute) &&
      attribute.itemSize >= width &&
      !('isStorageBufferAttribute' in attribute),
    `the geometry has no ${name} that can be read`,
  );
  const values = new Float32Array(width * attribute.count);
  for (let i = 0, at = 0; i < attribute.count; ++i) {
    values[at++] = attribute.getX(i);
    values[at++] = attribute.getY(i);
    values[at++] = attribute.getZ(i);
    if (width === 4) values[at++] = attribute.getW(i);
  }
  return values;
}

export function readGeometry(geometry: BufferGeometry): {
  positions: Float32Array;
  indices: Uint32Array;
} {
  const { index } = geometry;
  const positions = read(attributeOf(geometry, 'position'), 3, 'positions');
  requireArgument(!index || isReadable(index), 'the geometry has no indices that can be read');
  const indices = index
    ? new Uint32Array(index.array)
    : new Uint32Array(positions.length / 3).map((_, i) => i);
  return { positions, indices: indices.subarray(0, indices.length - (indices.length % 3)) };
}

/** Its morph targets, and if `skinned` its skin, with as many joints as that uses. */
export function readDeformation(
  geometry: BufferGeometry,
  positions: Float32Array,
  skinned: boolean,
): Deformation {
  const morphTargets = targetsOf(geometry).map((target) => {
    const values = read(target, 3, 'morph targets');
    // The shader scales the base by 1 less the weights' sum, which comes to the same.
    return geometry.morphTargetsRelative ? values : values.map((value, i) => value - positions[i]);
  });
  if (!skinned) return { morphTargets };

  const weights = read(attributeOf(geometry, 'skinWeight'), influences, 'skin weights');
  const jointIndices = read(attributeOf(geometry, 'skinIndex'), influences, 'skin indices');
  const jointCount =
    1 +
    jointIndices.reduce((most, joint, i) => (weights[i] === 0 ? most : Math.max(most, joint)), 0);
  return { influences, jointIndices, weights, jointCount, morphTargets };
}
