// What the <script> build puts on the global `stowlog`.
export * from './app/index.js';
export * from './browser/index.js';
export * from './core/index.js';
export * from './filters/index.js';
export * from './remote/index.js';
