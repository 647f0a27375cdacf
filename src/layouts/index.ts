export type { PatternLayoutOptions } from './conversions.js';
export { type JsonLayoutOptions, jsonLayout } from './json-layout.js';
export {
  type MessageFormatLayoutOptions,
  type MessageFormats,
  messageFormatLayout,
} from './message-format-layout.js';
export { patternLayout } from './pattern-layout.js';
