// What the <script> build puts on the global `stowlog`.
export * from './core/index.js';
export * from './remote/index.js';
