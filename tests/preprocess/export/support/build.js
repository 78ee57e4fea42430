// Making glTF files for the tests.
import draco3d from 'draco3dgltf';
import fs from 'node:fs';
import path from 'node:path';

import { ARRAYS, DRACO, WIDTHS, bytesOf } from './read.js';

/** A closed ring about the z axis, with 2·around² triangles and no two vertices alike. */
export function ring(around = 32, thickness = 0.4) {
  const shape = { POSITION: [], NORMAL: [], TEXCOORD_0: [], indices: [] };
  const at = (i, j) => (i % around) * around + j % around;
  for (let i = 0; i < around; ++i) {
    for (let j = 0; j < around; ++j) {
      const [u, v] = [i, j].map((step) => 2 * Math.PI * step / around);
      const normal = [Math.cos(u) * Math.cos(v), Math.sin(u) * Math.cos(v), Math.sin(v)];
      const centre = [Math.cos(u), Math.sin(u), 0];
      shape.POSITION.push(...centre.map((value, k) => value + thickness * normal[k]));
      shape.NORMAL.push(...normal);
      shape.TEXCOORD_0.push(i / around, j / around);
      shape.indices.push(at(i, j), at(i + 1, j), at(i + 1, j + 1));
      shape.indices.push(at(i, j), at(i + 1, j + 1), at(i, j + 1));
    }
  }
  return shape;
}

const TYPES = { POSITION: 'VEC3', NORMAL: 'VEC3', TEXCOORD_0: 'VEC2', TANGENT: 'VEC4',
  WEIGHTS_0: 'VEC4', JOINTS_0: 'VEC4' };

export function writeGlb(file, json, binary, otherChunks = Buffer.alloc(0)) {
  const words = (...values) => bytesOf(Uint32Array.from(values));
  const chunk = (type, bytes, fill) => {
    const padding = Buffer.alloc(-bytes.length & 3, fill);
    return Buffer.concat([words(bytes.length + padding.length), Buffer.from(type), bytes, padding]);
  };
  const body = Buffer.concat([chunk('JSON', Buffer.from(JSON.stringify(json)), ' '),
    chunk('BIN\0', binary, 0), otherChunks]);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, Buffer.concat([Buffer.from('glTF'), words(2, 12 + body.length), body]));
  return file;
}

export class Builder {
  constructor() {
    this.json = { asset: { version: '2.0' }, scene: 0, scenes: [{ nodes: [] }] };
    this.binary = Buffer.alloc(0);
  }

  /** Adds to one of the root's arrays, and returns the index. */
  add(list, item) {
    this.json[list] = [...(this.json[list] || []), item];
    return this.json[list].length - 1;
  }

  view(bytes, members = {}) {
    const byteOffset = this.binary.length;
    this.binary = Buffer.concat([this.binary, bytes, Buffer.alloc(-bytes.length & 7)]);
    return this.add('bufferViews', { buffer: 0, byteOffset, byteLength: bytes.length, ...members });
  }

  /** With its bounds. Unless `members` says where it is, it gets a view of its own. */
  accessor(numbers, type, componentType = 5126, members = null) {
    const values = ARRAYS[componentType].from(numbers);
    const width = WIDTHS[type];
    const bound = (pick) => Array.from({ length: width },
      (_, k) => values.filter((value, i) => i % width === k).reduce((a, b) => pick(a, b)));
    return this.add('accessors', {
      componentType, type, count: values.length / width, min: bound(Math.min), max: bound(Math.max),
      ...(members || { bufferView: this.view(bytesOf(values)) }),
    });
  }

  primitive({ indices, ...arrays } = ring(), members = {}, place = null) {
    const attributes = Object.fromEntries(Object.entries(arrays).map(([name, values]) =>
      [name, this.accessor(values, TYPES[name], name === 'JOINTS_0' ? 5121 : 5126, place)]));
    const indexed = indices ? { indices: this.accessor(indices, 'SCALAR', 5123, place) } : {};
    return { attributes, ...indexed, ...members };
  }

  /** The same under Draco, with few bits, so that the values decode a little off. */
  async dracoPrimitive(shape) {
    const draco = await draco3d.createEncoderModule();
    const [builder, mesh, encoder] =
      [new draco.MeshBuilder(), new draco.Mesh(), new draco.Encoder()];
    const { indices, ...arrays } = shape;
    builder.AddFacesToMesh(mesh, indices.length / 3, Uint32Array.from(indices));
    const attributes = Object.fromEntries(Object.entries(arrays).map(([name, values]) => {
      const kind = draco[name] === undefined ? draco.GENERIC : draco[name];
      const width = WIDTHS[TYPES[name]];
      const sizes = [values.length / width, width];
      return [name, name === 'JOINTS_0'
        ? builder.AddUInt8Attribute(mesh, kind, ...sizes, Uint8Array.from(values))
        : builder.AddFloatAttribute(mesh, kind, ...sizes, Float32Array.from(values))];
    }));
    encoder.SetAttributeQuantization(draco.POSITION, 11);
    encoder.SetAttributeQuantization(draco.GENERIC, 5);
    const packed = new draco.DracoInt8Array();
    const length = encoder.EncodeMeshToDracoBuffer(mesh, packed);
    const bufferView = this.view(bytesOf(Int8Array.from({ length }, (_, i) => packed.GetValue(i))));
    this.json.extensionsRequired = [DRACO];
    return this.primitive(shape, this.extend(DRACO, { bufferView, attributes }), {});
  }

  /** Declares an extension, and returns the member that holds it. */
  extend(name, value) {
    if (!(this.json.extensionsUsed || []).includes(name)) this.add('extensionsUsed', name);
    return { extensions: { [name]: value } };
  }

  /** Adds a mesh, and a node of the default scene that shows it. */
  place(primitives, node = {}, mesh = {}) {
    const index = this.add('nodes', { mesh: this.add('meshes', { primitives, ...mesh }), ...node });
    this.json.scenes[0].nodes.push(index);
    return this;
  }

  /** A .gltf file gets a .bin file of the same name. */
  save(file, otherChunks) {
    const json = { ...this.json, buffers: [{ byteLength: this.binary.length }] };
    if (!file.endsWith('.gltf')) return writeGlb(file, json, this.binary, otherChunks);
    const binary = file.replace(/gltf$/, 'bin');
    json.buffers[0].uri = encodeURIComponent(path.basename(binary));
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(binary, this.binary);
    fs.writeFileSync(file, JSON.stringify(json));
    return file;
  }
}

/** A builder with one ring in it. */
export function oneRing(members = {}, shape = ring()) {
  const builder = new Builder();
  return builder.place([builder.primitive(shape, members)]);
}
