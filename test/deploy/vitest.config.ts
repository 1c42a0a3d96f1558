import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

/** The slow checks of what is shipped. They need the tools of `.ci/install-tools`, so `npm test` leaves them out. */
export default defineConfig({
  test: {
    include: ['test/deploy/**/*.check.ts'],
    globalSetup: [fileURLToPath(new URL('../support/kafka-setup.ts', import.meta.url))],
    testTimeout: 240_000,
    hookTimeout: 480_000,
  },
});
