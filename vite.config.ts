import react from '@vitejs/plugin-react';
import { defineConfig, type UserConfig } from 'vite';
import { ISOLATION_HEADERS } from './src/runtime/isolation.ts';

const app: UserConfig = {
  base: './',
  plugins: [react()],
  worker: { format: 'es' },
  optimizeDeps: { entries: ['index.html', 'workers/*.worker.ts'] },
  server: { headers: ISOLATION_HEADERS },
  build: { outDir: 'dist/app' },
};

const commandLine: UserConfig = {
  publicDir: false,
  build: {
    outDir: 'dist/node',
    target: 'node20',
    rolldownOptions: {
      input: { 'flexi-arc': 'src/cli/main.ts', solver: 'workers/solver.thread.ts' },
      // Flat, since the code finds its worker and the app by their place beside it.
      output: { chunkFileNames: '[name]-[hash].js' },
    },
  },
};

export default defineConfig(({ isSsrBuild }) => (isSsrBuild ? commandLine : app));
