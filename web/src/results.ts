// What culling gives. The mesh or scene that was culled owns its result, and overwrites it at its
// next call of the same method. The arrays are longer than their counts say.

export interface Ranges {
  /** The first triangle and the number of triangles of each range. Those of one mesh ascend. */
  readonly array: Uint32Array<ArrayBuffer>;
  /** Of the ranges. */
  readonly count: number;
}

export interface Indices {
  /** Three for each triangle. They have 16 bits unless a mesh has over 65,535 vertices. */
  readonly array: Uint16Array<ArrayBuffer> | Uint32Array<ArrayBuffer>;
  /** Of the indices. */
  readonly count: number;
}

export interface Sidedness {
  /** The transform mirrors the mesh: flip the renderer's front-face winding for these draws. */
  readonly mirrored: boolean;
}

export interface VisibleInstances {
  /**
   * Four numbers for each instance with something to draw, in no particular order: its index in
   * the scene, its first range or index in `array`, how many it has, and 1 if it is mirrored.
   */
  readonly instances: Uint32Array<ArrayBuffer>;
  readonly instanceCount: number;
}

export type MeshRanges = Ranges & Sidedness;
export type MeshIndices = Indices & Sidedness;
export type SceneRanges = Ranges & VisibleInstances;
export type SceneIndices = Indices &
  VisibleInstances & {
    /** If false, `array` is as it was after the last call, and there is nothing to upload. */
    readonly changed: boolean;
  };

/** @internal */
export type Writable<T> = { -readonly [K in keyof T]: T[K] };

/** @internal */
export const noWords = /* @__PURE__ */ new Uint32Array(0);
