// Unpacks the asset that page.cpp wrote.
import { boxCorner, determinant, invert, mix, norm, subtract } from './math.js';
import { decodeBase64 } from './base64.js';
import { isSeen, unpackPvs } from './pvs.js';

/** Where each figure starts in a cluster's record. */
export const FIELD = {
  first: 0, triangles: 1, low: 2, high: 5, origin: 8, n: 11, m: 14, d: 17, chances: 18,
};
export const RECORD_SIZE = 21;

/**
 * @typedef {object} Mesh
 * @property {PackedMesh} packed
 * @property {MeshReport} report
 * @property {Float64Array} records
 * @property {number} clusterCount
 * @property {number[]} centre
 * @property {number} radius
 *
 * @typedef {object} Instance
 * @property {Mesh} mesh
 * @property {number[]} worldFromObject
 * @property {number[]} objectFromWorld
 * @property {boolean} mirrored
 * @property {number} firstSlot Every cluster of every instance has a slot.
 *
 * @typedef {object} Scene
 * @property {AssetReport} report
 * @property {DirectionMap | null} map
 * @property {Mesh[]} meshes
 * @property {Instance[]} instances
 * @property {number} slotCount
 * @property {import('./pvs.js').Pvs | null} pvs
 * @property {Uint8Array} neverSeen 1 for each slot that baked visibility drops in every cell.
 * @property {number[]} centre
 * @property {number} radius
 *
 * @typedef {object} Geometry Each vertex belongs to one cluster.
 * @property {Float32Array} positions Relative to the mesh's centre, to keep their precision.
 * @property {Uint32Array} clusters
 * @property {Uint32Array} indices
 */

/** @type {(text: string, count: number) => Uint32Array} */
function unpackIndices(text, count) {
  const bytes = new Uint8Array(decodeBase64(text));
  const indices = new Uint32Array(count);
  for (let i = 0, at = 0, index = 0; i < count; ++i) {
    let code = 0;
    let shift = 0;
    do {
      code |= (bytes[at] & 127) << shift;
      shift += 7;
    } while (bytes[at++] & 128);
    index += (code >>> 1) ^ -(code & 1);
    indices[i] = index;
  }
  return indices;
}

/** @type {(box: {low: number[], high: number[]}) => {centre: number[], radius: number}} */
const sphereAround = ({ low, high }) => ({
  centre: mix(low, high, 0.5),
  radius: norm(subtract(high, low)) / 2 || 1,
});

/** @type {(asset: PackedAsset) => Scene} */
export function unpackScene(asset) {
  const reports = [...asset.report.meshes].sort((a, b) => a.index - b.index);
  const meshes = asset.meshes.map((packed, m) => {
    const records = new Float64Array(decodeBase64(packed.clusters));
    const clusterCount = records.length / RECORD_SIZE;
    return { packed, report: reports[m], records, clusterCount, ...sphereAround(packed) };
  });
  let slotCount = 0;
  const instances = asset.instances.map(({ mesh, worldFromObject }) => {
    const firstSlot = slotCount;
    slotCount += meshes[mesh].clusterCount;
    const objectFromWorld = invert(worldFromObject);
    const mirrored = determinant(worldFromObject) < 0;
    return { mesh: meshes[mesh], worldFromObject, objectFromWorld, mirrored, firstSlot };
  });
  const { report, map } = asset;
  const pvs = asset.pvs && unpackPvs(asset.pvs);
  const neverSeen = new Uint8Array(slotCount);
  instances.forEach(({ mesh, firstSlot }, i) => {
    for (let c = 0; pvs && c < mesh.clusterCount; ++c) {
      neverSeen[firstSlot + c] = Number(!isSeen(pvs, pvs.ever, i, c));
    }
  });
  return { report, map, meshes, instances, slotCount, pvs, neverSeen, ...sphereAround(asset) };
}

/**
 * One cluster's record, by name. `chances` is P(C) for each of REGIONS.
 * @param {Mesh} mesh
 * @param {number} cluster
 */
export function clusterOf(mesh, cluster) {
  const record = mesh.records.subarray(cluster * RECORD_SIZE);
  /** @type {(field: number) => number[]} */
  const vector = (field) => Array.from(record.subarray(field, field + 3));
  return {
    first: record[FIELD.first],
    triangles: record[FIELD.triangles],
    low: vector(FIELD.low),
    high: vector(FIELD.high),
    origin: vector(FIELD.origin),
    n: vector(FIELD.n),
    m: vector(FIELD.m),
    d: record[FIELD.d],
    chances: vector(FIELD.chances),
  };
}

/** @type {(scene: Scene, slot: number) => {instance: Instance, cluster: number}} */
export function slotOwner(scene, slot) {
  const instance = scene.instances.find((each) => slot < each.firstSlot + each.mesh.clusterCount);
  if (!instance) throw new RangeError(`no cluster has slot ${slot}`);
  return { instance, cluster: slot - instance.firstSlot };
}

/**
 * WebGL does not tell a shader which triangle it draws, so clusters get their own vertices.
 * @type {(mesh: Mesh) => Geometry}
 */
function splitByCluster({ packed, report, records, clusterCount, centre }) {
  const source = new Float32Array(decodeBase64(packed.positions));
  const indices = unpackIndices(packed.indices, 3 * report.triangles);
  const positions = new Float32Array(3 * indices.length);
  const clusters = new Uint32Array(indices.length);
  const latestCopy = new Int32Array(source.length / 3).fill(-1);
  let count = 0;
  for (let c = 0; c < clusterCount; ++c) {
    const firstCopy = count;
    const first = 3 * records[c * RECORD_SIZE + FIELD.first];
    const end = first + 3 * records[c * RECORD_SIZE + FIELD.triangles];
    for (let i = first; i < end; ++i) {
      const vertex = indices[i];
      if (latestCopy[vertex] < firstCopy) {
        for (let k = 0; k < 3; ++k) positions[3 * count + k] = source[3 * vertex + k] - centre[k];
        clusters[count] = c;
        latestCopy[vertex] = count++;
      }
      indices[i] = latestCopy[vertex];
    }
  }
  return {
    positions: positions.subarray(0, 3 * count),
    clusters: clusters.subarray(0, count),
    indices,
  };
}

/**
 * The clusters' boxes stand in for the triangles of a file that has none.
 * @type {(mesh: Mesh) => Geometry}
 */
function clusterBoxes(mesh) {
  const quads = [
    [0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6],
  ];
  const corners = quads.flatMap(([a, b, c, d]) => [a, b, c, a, c, d]);
  if (mesh.packed.clockwise) corners.reverse();
  const positions = new Float32Array(24 * mesh.clusterCount);
  const clusters = new Uint32Array(8 * mesh.clusterCount).map((_, vertex) => vertex >> 3);
  const indices = new Uint32Array(36 * mesh.clusterCount);
  for (let c = 0; c < mesh.clusterCount; ++c) {
    const { low, high } = clusterOf(mesh, c);
    for (let i = 0; i < 8; ++i) {
      positions.set(subtract(boxCorner(low, high, i), mesh.centre), 24 * c + 3 * i);
    }
    indices.set(corners.map((corner) => 8 * c + corner), 36 * c);
  }
  return { positions, clusters, indices };
}

/** @type {(mesh: Mesh) => Geometry} */
export const geometryOf = (mesh) => (mesh.packed.indices ? splitByCluster : clusterBoxes)(mesh);
