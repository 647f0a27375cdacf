import { resolve } from 'node:path';

export default {
  productionBrowserSourceMaps: true,
  // Keeps the settings of the repository around this app out of it.
  turbopack: { root: resolve('..') },
  // Or a build may ask outside hosts for updates.
  experimental: { agentUpgrade: false },
};
