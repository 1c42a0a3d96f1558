import { defineConfig } from 'vitest/config';

const patience = { testTimeout: 120_000, hookTimeout: 180_000 };

export default defineConfig({
  test: {
    projects: [
      {
        test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: ['**/*.kafka.test.ts'], ...patience },
      },
      {
        test: {
          name: 'kafka',
          include: ['test/**/*.kafka.test.ts'],
          globalSetup: ['test/support/kafka-setup.ts'],
          ...patience,
        },
      },
    ],
  },
});
