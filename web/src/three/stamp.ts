// Noticing, in each draw, that a geometry's attributes were replaced or marked as changed.
import type { BufferGeometry } from 'three';

import { attributeOf, isReadable, targetsOf, type VertexAttribute } from './read_geometry.js';

const rigidNames = ['position'];
const skinnedNames = ['position', 'skinIndex', 'skinWeight'];

function versionOf(attribute: VertexAttribute | undefined): number {
  if (!attribute) return -1;
  return 'data' in attribute ? attribute.data.version : attribute.version;
}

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
