import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    // No test may reach real data, whatever the shell has set.
    env: { REDIS_URL: '', NODE_ENV: 'test' },
    // Compiled modules are kept on disk, so a run of one file starts at once.
    experimental: { fsModuleCache: true },
    // Tests run real processes, often on two busy cores.
    maxWorkers: 2,
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000 } },
  },
});
