// Watching the memory of WebAssembly and of JavaScript. Import this before the package starts.
import v8 from 'node:v8';
import vm from 'node:vm';

v8.setFlagsFromString('--expose-gc');
const gc = vm.runInNewContext('gc');

/** Of the runtime's module: its memory, and how many assets, poses and scenes it has open. */
export const watched = { memory: null, open: 0 };

const { instantiate } = WebAssembly;
WebAssembly.instantiate = async (module, imports) => {
  const instance = await instantiate(module, imports);
  const { exports } = instance;
  if (!exports?.openAsset) return instance;
  watched.memory = exports.memory;
  const counting =
    (name, step) =>
    (...parameters) => {
      const result = exports[name](...parameters);
      if (result !== 0) watched.open += step;
      return result;
    };
  const steps = { openAsset: 1, openPose: 1, beginScene: 1, closeAsset: -1, closeScene: -1 };
  return {
    exports: {
      ...exports,
      ...Object.fromEntries(
        Object.entries(steps).map(([name, step]) => [name, counting(name, step)]),
      ),
    },
  };
};

export async function collect() {
  for (let i = 0; i < 4; ++i) {
    await new Promise((resolve) => setTimeout(resolve, 10));
    gc();
  }
}

/** Bytes of garbage for each call of `frame`, once it has been compiled. */
export function garbagePerFrame(frame, frames = 2000) {
  const young = () =>
    v8.getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space')
      .space_used_size;
  const batch = () => {
    gc();
    const before = young();
    for (let i = 0; i < frames; ++i) frame(i);
    return (young() - before) / frames;
  };
  const batches = Array.from({ length: 30 }, batch);
  return Math.max(...batches.slice(-3).map(Math.abs));
}
