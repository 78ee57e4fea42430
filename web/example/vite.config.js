import { fileURLToPath } from 'node:url';

const fromHere = (path) => fileURLToPath(new URL(path, import.meta.url));

export default {
  // A project that has installed the package needs none of this.
  resolve: {
    alias: { 'backcull/three': fromHere('../../build-web/package/three/index.js') },
    dedupe: ['three'],
  },
  server: { fs: { allow: [fromHere('..'), fromHere('../../build-web/package')] } },
  cacheDir: fromHere('../node_modules/.vite'),
  // Its loaders find their decoders beside themselves.
  optimizeDeps: { exclude: ['three'] },
};
