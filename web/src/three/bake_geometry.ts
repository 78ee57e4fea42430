// Baking a BufferGeometry at run time. The baker is fetched when this is first called.
import type { BufferGeometry, Mesh } from 'three';

import type { BakeOptions } from '../baker/index.js';
import { BackcullError, requireArgument } from '../error.js';
import { Asset } from '../index.js';
import { CulledGeometry, culledGeometries, type Section } from './culled_geometry.js';
import { canBeCulled } from './culled_mesh.js';
import { hasSkin, readDeformation, readGeometry, targetsOf } from './read_geometry.js';
import { isSkinned, warn } from './support.js';

/** Where a draw may start or end. No triangle is moved across such a place. */
function cutsOf({ groups, drawRange }: BufferGeometry, length: number): number[] {
  const ends = [drawRange, ...groups].flatMap(({ start, count }) => [start, start + count]);
  return [
    ...new Set([0, length, ...ends.filter((at) => at > 0 && at < length && at % 3 === 0)]),
  ].sort((a, b) => a - b);
}

export function needsBake(mesh: Mesh): boolean {
  const { geometry } = mesh;
  const corners = geometry.hasAttribute('position')
    ? (geometry.index ?? geometry.attributes.position).count
    : 0;
  if (corners < 3 || !canBeCulled(mesh, geometry) || (isSkinned(mesh) && !hasSkin(geometry)))
    return false;
  const culled = culledGeometries.get(geometry);
  return !culled?.isCurrent() || !culled.covers(mesh);
}

async function bakeSections(
  source: BufferGeometry,
  name: string,
  skinned: boolean,
  options: BakeOptions,
): Promise<CulledGeometry> {
  const { positions, indices } = readGeometry(source);
  requireArgument(indices.length > 0, 'it has no triangles');
  const deformation =
    skinned || targetsOf(source).length > 0
      ? readDeformation(source, positions, skinned)
      : undefined;
  const cuts = cutsOf(source, indices.length);
  const { bakeMesh } = await import('../baker/index.js');
  const order = new Uint32Array(indices.length / 3);

  const sections: Section[] = [];
  for (const [i, end] of cuts.slice(1).entries()) {
    const start = cuts[i];
    const { bytes, triangleOrder } = await bakeMesh(
      { positions, indices: indices.subarray(start, end), deformation },
      options,
    );
    order.set(
      triangleOrder.map((triangle) => start / 3 + triangle),
      start / 3,
    );
    const asset = await Asset.open(bytes);
    sections.push({ start, end, asset, mesh: asset.meshes[0] });
  }
  return new CulledGeometry(source, sections, options.keepOrder ? null : order, (cause) => {
    warn(`${name} is drawn whole until it is baked again: ${cause}`);
  });
}

/** `users` are the meshes that draw it, if they are known. Its skin counts unless none uses that. */
export async function bakeGeometry(
  source: BufferGeometry,
  users: readonly Mesh[],
  options: BakeOptions,
): Promise<CulledGeometry> {
  const { name } = users.at(0) ?? source;
  const skinned = hasSkin(source) && (users.length === 0 || users.some(isSkinned));
  const subject = name ? `"${name}"` : 'a geometry';
  try {
    return await bakeSections(source, subject, skinned, options);
  } catch (error) {
    if (!(error instanceof BackcullError)) throw error;
    throw new BackcullError(error.code, `${subject} cannot be baked: ${error.message}`);
  }
}
