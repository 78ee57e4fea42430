// The baker, for meshes that are made at run time. It is much larger than the runtime.
import { BackcullError, requireArgument } from '../error.js';
import { type Geometry, packGeometry } from '../geometry.js';
import { assignKnown, choice } from '../options.js';
import { compile } from '../wasm/instance.js';
import bakerCode from './baker_code.js';
import { type BakedMesh, type Job, type Outcome, runJob } from './job.js';
import { ask } from './threads.js';
import workerCode from './worker_code.js';

export type { BakedMesh };

export interface BakeOptions {
  /** It will be drawn from both sides, so only the frustum can cull it. */
  doubleSided?: boolean | undefined;
  /** Of the input's front faces; `ccw` by default. */
  winding?: 'ccw' | 'cw' | undefined;
  /** Where cameras are expected; `around` by default. Culling is safe from anywhere. */
  views?: 'around' | 'inside' | undefined;
  /** The price of testing a cluster, in triangles; 0.8 by default. Less rejects more. */
  testCost?: number | undefined;
  /** The price of one more range, in triangles; 25 by default. 0 suits compacted indices. */
  drawCost?: number | undefined;
  /** Cells along each edge of the cube of normal classes; 18 by default, and 0 for no masks. */
  maskGrid?: number | undefined;
  /** Keeps the triangles in their order, as blending needs. Less is then rejected. */
  keepOrder?: boolean | undefined;
  /** Bakes in a worker, so that the calling thread goes on. */
  worker?: boolean | undefined;
  /** Stops a bake that is in a worker, or has not begun. */
  signal?: AbortSignal | undefined;
}

let compiled: Promise<WebAssembly.Module> | undefined;

function cost(value: number | undefined): number {
  requireArgument(value === undefined || value >= 0, 'a cost must be 0 or more');
  return value ?? -1;
}

/**
 * Bakes cull data for these triangles, and with a `deformation` for any `Pose` of them. The arrays
 * are not changed, and nor should they be meanwhile.
 */
export async function bakeMesh(geometry: Geometry, options: BakeOptions = {}): Promise<BakedMesh> {
  const {
    doubleSided = false,
    winding = 'ccw',
    views = 'around',
    testCost,
    drawCost,
    maskGrid = 18,
    keepOrder = false,
    worker = false,
    signal,
    ...unknown
  } = options;
  assignKnown({}, unknown);
  requireArgument(maskGrid >>> 0 === maskGrid, 'maskGrid must be a whole number');
  const job: Job = {
    geometry: packGeometry(geometry),
    settings: [
      doubleSided ? 1 : 0,
      choice(winding, 'ccw', 'cw'),
      choice(views, 'around', 'inside'),
      cost(testCost),
      maskGrid,
      cost(drawCost),
      keepOrder ? 1 : 0,
    ],
    module: await (compiled ??= compile(bakerCode)),
  };
  signal?.throwIfAborted();
  const outcome = await (worker ? ask<Outcome>(workerCode, job, signal) : runJob(job));
  if ('code' in outcome) throw new BackcullError(outcome.code, outcome.message);
  return outcome;
}
