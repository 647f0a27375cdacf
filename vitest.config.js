import { defineConfig } from 'vitest/config';
import { sourceAliases } from './test/support/source-aliases.js';

const project = (name, include, options) => ({
  extends: true,
  test: { name, include, testTimeout: 60_000, hookTimeout: 120_000, ...options },
});

const engine = (name, include) => project(name, include, { env: { STOWLOG_ENGINE: name } });

export default defineConfig({
  resolve: {
    alias: Object.entries(sourceAliases).map(([name, replacement]) => ({
      find: new RegExp(`^${name}$`),
      replacement,
    })),
  },
  test: {
    // Deadlines are generous because they only bound a failure: a passing poll returns at once.
    expect: { poll: { timeout: 20_000, interval: 25 } },
    projects: [
      project('unit', ['test/unit/**/*.test.js']),
      project('system', ['test/system/**/*.test.js']),
      engine('chromium', ['test/browser/**/*.test.js']),
      engine('firefox', ['test/browser/**/*.test.js']),
      engine('webkit', ['test/browser/**/*.test.js']),
      project('apps', ['test/apps/*.test.js'], { globalSetup: 'test/apps/install-tarball.js' }),
      project('extended', ['test/extended/**/*.test.js']),
    ],
  },
});
