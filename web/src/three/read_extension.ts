// Reading BACKCULL_clusters, once GLTFLoader has made the scenes.
import type { BufferGeometry, Mesh, Object3D } from 'three';
import type { GLTF, GLTFParser } from 'three/addons/loaders/GLTFLoader.js';

import { messageOf } from '../error.js';
import { Asset } from '../index.js';
import { CulledGeometry } from './culled_geometry.js';
import { targetsOf } from './read_geometry.js';
import { meshesBelow, warn } from './support.js';

export const extensionName = 'BACKCULL_clusters';

interface Extensible {
  readonly extensions?: {
    readonly [extensionName]?: { readonly bufferView?: unknown; readonly mesh?: unknown } | null;
  };
}

interface Document extends Extensible {
  readonly bufferViews?: readonly unknown[];
  readonly meshes?: readonly { readonly primitives: readonly Extensible[] }[];
  readonly nodes?: readonly { readonly mesh?: number }[];
}

function itemOf<T>(list: readonly T[] | undefined, index: unknown): T | undefined {
  return typeof index === 'number' ? list?.[index] : undefined;
}

async function openCullData(parser: GLTFParser, view: unknown): Promise<Asset> {
  if (itemOf((parser.json as Document).bufferViews, view) === undefined)
    throw new Error('it names no buffer view');
  return Asset.open((await parser.getDependency('bufferView', view as number)) as ArrayBuffer);
}

/** The loader may give a mesh another geometry with the same attributes, so they identify it. */
function keyOf(geometry: BufferGeometry, ids: Map<unknown, number>): string {
  const { position, skinIndex, skinWeight } = geometry.attributes;
  return [geometry.index, position, skinIndex, skinWeight, ...targetsOf(geometry)]
    .map((attribute) => ids.get(attribute) ?? ids.set(attribute, ids.size).size - 1)
    .join();
}

/** The geometries that have cull data. It never fails, since the file is still good to draw. */
export async function readExtension(parser: GLTFParser, gltf: GLTF): Promise<CulledGeometry[]> {
  const json = parser.json as Document;
  const extension = json.extensions?.[extensionName];
  if (extension === undefined) return [];
  let asset: Asset;
  try {
    asset = await openCullData(parser, extension?.bufferView);
  } catch (error) {
    warn(`the file is drawn whole, since its ${extensionName} cannot be used: ${messageOf(error)}`);
    return [];
  }

  const ids = new Map<unknown, number>();
  const named = new Map<string, unknown[]>();
  for (const index of new Set(json.nodes?.map(({ mesh }) => mesh))) {
    const primitives = itemOf(json.meshes, index)?.primitives ?? [];
    if (!primitives.some(({ extensions }) => extensions?.[extensionName] !== undefined)) continue;
    const object = (await parser
      .getDependency('mesh', index ?? 0)
      .catch(() => null)) as Object3D | null;
    const objects = primitives.length === 1 ? [object] : (object?.children ?? []);
    primitives.forEach(({ extensions }, i) => {
      const geometry = (objects[i] as Partial<Mesh> | null | undefined)?.geometry;
      if (!geometry || extensions?.[extensionName] === undefined) return;
      const key = keyOf(geometry, ids);
      named.set(key, [...(named.get(key) ?? []), extensions[extensionName]?.mesh]);
    });
  }

  let warned = false;
  const geometries = new Map<BufferGeometry, CulledGeometry>();
  for (const { geometry, name } of gltf.scenes.flatMap(meshesBelow)) {
    const indices = named.get(keyOf(geometry, ids));
    if (!indices || geometries.has(geometry)) continue;
    const warnOnce = (cause: string): void => {
      if (!warned)
        warn(`"${name}" is drawn whole, as are any others like it in its file: ${cause}`);
      warned = true;
    };
    // Primitives with the same triangles share a geometry. Single-sided cull data serves them all.
    const meshes = indices.flatMap((index) => itemOf(asset.meshes, index) ?? []);
    const mesh = meshes.find(({ doubleSided }) => !doubleSided) ?? meshes.at(0);
    if (!mesh) warnOnce('the cull data has no such mesh');
    else
      geometries.set(
        geometry,
        new CulledGeometry(
          geometry,
          [{ start: 0, end: 3 * mesh.triangleCount, asset, mesh }],
          null,
          warnOnce,
        ),
      );
  }
  if (geometries.size === 0) asset.dispose();
  return [...geometries.values()];
}
