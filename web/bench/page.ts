// The page's script, which main.ts calls.
import { measureCullSpeed } from './cull_speed.js';
import { measureFrames } from './frames.js';

declare global {
  var bench: { measureCullSpeed: typeof measureCullSpeed; measureFrames: typeof measureFrames };
}

globalThis.bench = { measureCullSpeed, measureFrames };
