// All the index buffers of one geometry. A renderer frees them only when it is told to, so they are
// held here until the geometry is disposed of, and those of meshes that have gone are used again.
import type { BufferAttribute, BufferGeometry } from 'three';

import { replaceMethod } from './hooks.js';
import type { IndexBuffer } from './index_buffer.js';

/** Enough to find the idle buffers soon, and few enough that a crowd of meshes is not slow to start. */
const searchLength = 16;

const pools = new WeakMap<BufferGeometry, BufferPool>();

export class BufferPool {
  private entries: { readonly buffer: IndexBuffer; owner: WeakRef<object> }[] = [];
  private next = 0;
  private baked: BufferAttribute | null = null;

  private constructor(private readonly source: BufferGeometry) {
    replaceMethod<'dispose', unknown>(source, 'dispose', (dispose) => {
      this.free(dispose);
    });
  }

  static of(source: BufferGeometry): BufferPool {
    const pool = pools.get(source) ?? new BufferPool(source);
    pools.set(source, pool);
    return pool;
  }

  /** The indices of the geometry's latest cull data, which are drawn from too. */
  holdBaked(baked: BufferAttribute): void {
    (this.baked as { dispose?(): void } | null)?.dispose?.();
    this.baked = baked;
  }

  /** A buffer with this capacity, which is `owner`'s for as long as that lives. */
  take(owner: object, capacity: number, make: () => IndexBuffer): IndexBuffer {
    for (let tries = Math.min(this.entries.length, searchLength); tries > 0; --tries) {
      const entry = this.entries[this.next++ % this.entries.length];
      if (entry.buffer.capacity !== capacity || entry.owner.deref()) continue;
      entry.owner = new WeakRef(owner);
      return entry.buffer;
    }
    const buffer = make();
    this.entries.push({ buffer, owner: new WeakRef(owner) });
    return buffer;
  }

  /** A renderer frees the buffers of the attributes that a geometry has when it is disposed of. */
  private free(disposeOfSource: () => void): void {
    const buffers = this.entries.splice(0).map(({ buffer }) => buffer);
    const extras = [this.baked, ...buffers.map(({ compacted }) => compacted)].filter(
      (extra) => extra !== null,
    );
    extras.forEach((extra, i) => this.source.setAttribute(`backcull${i}`, extra));
    try {
      for (const buffer of buffers) buffer.dispose();
      disposeOfSource();
    } finally {
      for (const i of extras.keys()) this.source.deleteAttribute(`backcull${i}`);
    }
  }
}
