export { type JsonLayoutOptions, jsonLayout } from './json-layout.js';
