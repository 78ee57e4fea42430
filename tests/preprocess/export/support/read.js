// A plain reader of glTF, which shares no code with the product. It decodes with the libraries of
// those who made each compression.
import draco3d from 'draco3dgltf';
import { MeshoptDecoder } from 'meshoptimizer';
import fs from 'node:fs';
import path from 'node:path';

export const EXTENSION = 'BACKCULL_clusters';
export const DRACO = 'KHR_draco_mesh_compression';
export const MESHOPT = 'EXT_meshopt_compression';

export const ARRAYS = {
  5120: Int8Array, 5121: Uint8Array, 5122: Int16Array, 5123: Uint16Array, 5125: Uint32Array,
  5126: Float32Array,
};
export const WIDTHS = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT4: 16 };

export const extensionOf = (owner, name) => (owner.extensions || {})[name];
export const primitivesOf = (json) => json.meshes.flatMap((mesh) => mesh.primitives);
export const bytesOf = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength);

/** The path that a relative URI of `file` leads to. */
export const follow = (file, uri) => path.resolve(path.dirname(file), decodeURIComponent(uri));

class Gltf {
  constructor(file, draco) {
    const bytes = fs.readFileSync(file);
    const binary = bytes.toString('latin1', 0, 4) === 'glTF';
    const end = binary ? 20 + bytes.readUInt32LE(12) : bytes.length;
    Object.assign(this, { file, draco, views: [] });
    this.json = JSON.parse(bytes.toString('utf8', binary ? 20 : 0, end));
    this.buffers = this.json.buffers.map(({ uri }, index) => {
      if (uri === undefined) return index === 0 && binary ? bytes.subarray(end + 8) : null;
      return uri.startsWith('data:') ? Buffer.from(uri.split(',')[1], 'base64')
        : fs.readFileSync(follow(file, uri));
    });
  }

  /** Of the JSON without spaces, and of the buffers. */
  get size() {
    return this.buffers.reduce((sum, bytes) => sum + (bytes ? bytes.length : 0),
      JSON.stringify(this.json).length);
  }

  slice({ buffer, byteOffset = 0, byteLength }) {
    return this.buffers[buffer].subarray(byteOffset, byteOffset + byteLength);
  }

  view(index) {
    const packed = extensionOf(this.json.bufferViews[index], MESHOPT);
    if (!packed) return this.slice(this.json.bufferViews[index]);
    if (!this.views[index]) {
      const { count, byteStride, mode, filter } = packed;
      this.views[index] = Buffer.alloc(count * byteStride);
      MeshoptDecoder.decodeGltfBuffer(this.views[index], count, byteStride, this.slice(packed),
        mode, filter);
    }
    return this.views[index];
  }

  /** The bytes of each element of an accessor, or of a part of a sparse one. */
  elements({ bufferView, byteOffset = 0, count, componentType, type, sparse }) {
    const size = WIDTHS[type] * ARRAYS[componentType].BYTES_PER_ELEMENT;
    const plain = bufferView !== undefined;
    const bytes = plain ? this.view(bufferView).subarray(byteOffset) : Buffer.alloc(count * size);
    const stride = (plain && this.json.bufferViews[bufferView].byteStride) || size;
    const list = Array.from({ length: count }, (_, i) => bytes.subarray(i * stride).slice(0, size));
    if (sparse) {
      const values = this.elements({ ...sparse.values, count: sparse.count, componentType, type });
      this.numbers({ ...sparse.indices, count: sparse.count, type: 'SCALAR' })
        .forEach((place, i) => { list[place] = values[i]; });
    }
    return list;
  }

  numbers(accessor) {
    const bytes = Uint8Array.from(Buffer.concat(this.elements(accessor)));
    return Array.from(new ARRAYS[accessor.componentType](bytes.buffer));
  }

  /** A primitive's indices, three to a triangle. */
  indices({ indices, attributes, mode = 4 }) {
    const { accessors } = this.json;
    const list = indices !== undefined ? this.numbers(accessors[indices])
      : [...Array(accessors[attributes.POSITION].count).keys()];
    if (mode <= 4) return list;
    return list.slice(2).flatMap((_, i) => (mode === 6 ? [list[i + 1], list[i + 2], list[0]]
      : [list[i], list[i + 1 + i % 2], list[i + 2 - i % 2]]));
  }

  /** For each vertex, the bytes of all its attributes and morph targets, or of those named. */
  vertices({ attributes, targets = [] }, names) {
    const arrays = [attributes, ...targets].flatMap((set) => (names || Object.keys(set).sort())
      .filter((name) => name in set).map((name) => this.elements(this.json.accessors[set[name]])));
    return arrays[0].map((_, i) => arrays.map((array) => array[i].toString('hex')).join());
  }

  /** In their order, each as text that is the same from whichever corner it starts. */
  triangles(primitive, names) {
    const packed = extensionOf(primitive, DRACO);
    const { indices, vertices } = packed ? this.decodeDraco(packed, names)
      : { indices: this.indices(primitive), vertices: this.vertices(primitive, names) };
    return Array.from({ length: indices.length / 3 }, (_, t) => [0, 1, 2].map((first) =>
      [0, 1, 2].map((k) => vertices[indices[3 * t + (first + k) % 3]]).join(' ')).sort()[0]);
  }

  decodeDraco({ bufferView, attributes }, names) {
    const { Decoder, Mesh, DracoFloat32Array, DracoInt32Array } = this.draco;
    const [decoder, mesh, face] = [new Decoder(), new Mesh(), new DracoInt32Array()];
    decoder.DecodeArrayToMesh(this.view(bufferView), this.view(bufferView).length, mesh);
    const indices = [...Array(mesh.num_faces()).keys()].flatMap((t) => {
      decoder.GetFaceFromMesh(mesh, t, face);
      return [0, 1, 2].map((k) => face.GetValue(k));
    });
    const arrays = names.filter((name) => name in attributes).map((name) => {
      const attribute = decoder.GetAttributeByUniqueId(mesh, attributes[name]);
      const values = new DracoFloat32Array();
      decoder.GetAttributeFloatForAllPoints(mesh, attribute, values);
      const width = attribute.num_components();
      return (vertex) => bytesOf(Float32Array.from({ length: width },
        (_, k) => values.GetValue(vertex * width + k))).toString('hex');
    });
    const vertices = Array.from({ length: mesh.num_points() },
      (_, i) => arrays.map((array) => array(i)).join());
    return { indices, vertices };
  }

  get cullView() {
    return this.json.bufferViews[extensionOf(this.json, EXTENSION).bufferView];
  }
}

const decoders = Promise.all([draco3d.createDecoderModule(), MeshoptDecoder.ready]);

export async function readGltf(file) {
  return new Gltf(file, (await decoders)[0]);
}
