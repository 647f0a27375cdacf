export { type OnlyOptions, only } from './only.js';
