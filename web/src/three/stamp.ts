// Noticing, in each draw, what has changed since the last.
import type { BufferGeometry } from 'three';

import { attributeOf, isReadable, targetsOf, type VertexAttribute } from './read_geometry.js';

const rigidNames = ['position'];
const skinnedNames = ['position', 'skinIndex', 'skinWeight'];

function versionOf(attribute: VertexAttribute | undefined): number {
  if (!attribute) return -1;
  return 'data' in attribute ? attribute.data.version : attribute.version;
}

/** Tells whether a geometry's attributes were replaced or marked as changed. */
export class Stamp {
  private readonly names: readonly string[];
  private attributes: (VertexAttribute | undefined)[] = [];
  private versions: number[] = [];
  private relative = false;

  constructor(
    private readonly source: BufferGeometry,
    withSkin: boolean,
    private readonly withTargets: boolean,
  ) {
    this.names = withSkin ? skinnedNames : rigidNames;
  }

  /** Takes the geometry as it is now. */
  renew(): void {
    this.attributes = Array.from({ length: this.count() }, (_, i) => this.attribute(i));
    this.versions = this.attributes.map(versionOf);
    this.relative = this.source.morphTargetsRelative;
  }

  isCurrent(): boolean {
    const { attributes, versions } = this;
    if (this.count() !== attributes.length) return false;
    for (let i = 0; i < attributes.length; ++i) {
      const attribute = this.attribute(i);
      if (attribute !== attributes[i] || versionOf(attribute) !== versions[i]) return false;
    }
    return !this.withTargets || this.source.morphTargetsRelative === this.relative;
  }

  /** Whether the attributes still have their arrays. */
  isReadable(): boolean {
    return this.attributes.every((attribute) => !attribute || isReadable(attribute));
  }

  private count(): number {
    return this.names.length + 1 + (this.withTargets ? targetsOf(this.source).length : 0);
  }

  /** The named ones, the indices, and then the morph targets. */
  private attribute(i: number): VertexAttribute | undefined {
    const { names, source } = this;
    if (i < names.length) return attributeOf(source, names[i]);
    return i === names.length
      ? (source.index ?? undefined)
      : targetsOf(source)[i - names.length - 1];
  }
}

/** The numbers that a result follows from. Write them anew, and it tells whether any has changed. */
export class Signature {
  private values = new Float64Array(32);
  private length = 0;
  private next = 0;
  private same = false;

  begin(): this {
    this.next = 0;
    this.same = true;
    return this;
  }

  add(value: number): this {
    if (this.next === this.values.length) {
      const longer = new Float64Array(2 * this.next);
      longer.set(this.values);
      this.values = longer;
    }
    this.same &&= this.values[this.next] === value;
    this.values[this.next++] = value;
    return this;
  }

  addAll(values: ArrayLike<number>): this {
    for (let i = 0; i < values.length; ++i) this.add(values[i]);
    return this;
  }

  /** Returns whether they are all as they were last time. */
  end(): boolean {
    const same = this.same && this.next === this.length;
    this.length = this.next;
    return same;
  }

  forget(): void {
    this.length = 0;
  }
}
