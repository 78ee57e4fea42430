// What plain three.js draws: a model of any format as a GLB file, in meshoptimizer's best order.
import type { Asset, Mesh } from 'backcull';
import { MeshoptEncoder } from 'meshoptimizer';
import { BufferAttribute, BufferGeometry } from 'three';

interface Arrays {
  readonly positions: Float32Array;
  readonly normals: Float32Array;
  readonly indices: Uint16Array | Uint32Array;
}

function optimised(mesh: Mesh): Arrays {
  const stored = mesh.storedGeometry();
  if (!stored) throw new Error('the file has no geometry');
  const { indices } = stored;
  const [remap, count] = MeshoptEncoder.reorderMesh(indices, true, false);
  const reorder = (values: Float32Array): Float32Array => {
    const result = new Float32Array(3 * count);
    remap.forEach((to, from) => {
      if (to < count) result.set(values.subarray(3 * from, 3 * from + 3), 3 * to);
    });
    return result;
  };
  const positions = reorder(stored.positions);
  const own = stored.attributes.find(({ semantic }) => semantic === 'normal');
  const geometry = new BufferGeometry()
    .setAttribute('position', new BufferAttribute(positions, 3))
    .setIndex(new BufferAttribute(indices, 1));
  if (!own) geometry.computeVertexNormals();
  return {
    positions,
    normals: own ? reorder(own.values) : new Float32Array(geometry.attributes.normal.array),
    indices: count <= 0xffff ? new Uint16Array(indices) : indices,
  };
}

function chunk(type: string, bytes: Uint8Array, fill: number): Buffer {
  const padding = Buffer.alloc(-bytes.length & 3, fill);
  return Buffer.concat([
    new Uint8Array(Uint32Array.of(bytes.length + padding.length).buffer),
    Buffer.from(type),
    bytes,
    padding,
  ]);
}

/** `asset` must have baked visibility, which tells what is see-through. Textures are left out. */
export async function plainGltf(asset: Asset): Promise<Buffer> {
  await MeshoptEncoder.ready;
  const parts: Uint8Array[] = [];
  const bufferViews: object[] = [];
  const accessors: object[] = [];
  let byteOffset = 0;
  const accessor = (values: Arrays[keyof Arrays], members: object = {}): number => {
    const floats = values instanceof Float32Array;
    const padding = -values.byteLength & 3;
    parts.push(
      new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
      new Uint8Array(padding),
    );
    const bufferView =
      bufferViews.push({ buffer: 0, byteOffset, byteLength: values.byteLength }) - 1;
    byteOffset += values.byteLength + padding;
    const componentType = floats ? 5126 : values instanceof Uint16Array ? 5123 : 5125;
    return (
      accessors.push({
        bufferView,
        componentType,
        type: floats ? 'VEC3' : 'SCALAR',
        count: values.length / (floats ? 3 : 1),
        ...members,
      }) - 1
    );
  };

  const meshes = asset.meshes.map((mesh, material) => {
    const { positions, normals, indices } = optimised(mesh);
    const attributes = {
      POSITION: accessor(positions, { min: mesh.box.low, max: mesh.box.high }),
      NORMAL: accessor(normals),
    };
    return { primitives: [{ attributes, indices: accessor(indices), material }] };
  });
  const materials = asset.meshes.map((mesh, i) => {
    const opaque = asset.instances.some((instance) => instance.mesh === mesh && instance.hides);
    const colour = [37, 59, 83].map((step) => 0.3 + ((i * step) % 70) / 100);
    return {
      alphaMode: opaque ? 'OPAQUE' : 'BLEND',
      pbrMetallicRoughness: { baseColorFactor: [...colour, opaque ? 1 : 0.5], metallicFactor: 0 },
    };
  });
  const nodes = asset.instances.map(({ mesh, worldFromObject }) => ({
    mesh: asset.meshes.indexOf(mesh),
    matrix: [...worldFromObject],
  }));
  const json = {
    asset: { version: '2.0' },
    scenes: [{ nodes: [...nodes.keys()] }],
    nodes,
    meshes,
    materials,
    accessors,
    bufferViews,
    buffers: [{ byteLength: byteOffset }],
  };
  const body = Buffer.concat([
    chunk('JSON', Buffer.from(JSON.stringify(json)), 0x20),
    chunk('BIN\0', Buffer.concat(parts), 0),
  ]);
  return Buffer.concat([
    Buffer.from('glTF'),
    new Uint8Array(Uint32Array.of(2, 12 + body.length).buffer),
    body,
  ]);
}
