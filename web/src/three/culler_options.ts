import type { Camera } from 'three';

/** Each may be changed at any time, as a member of the `Culler`. */
export interface CullerOptions {
  /** If false, everything is drawn whole. On by default. */
  enabled: boolean;
  /** Uses baked visibility, in files that have it. It is sampled, so it can lose slivers. */
  pvs: boolean;
  /** Also drops single triangles by their baked normal masks: fewer triangles, more CPU time. */
  masks: boolean;
  /** Culls for this camera, whichever one draws, so that the result can be looked at. */
  camera: Camera | null;
}
