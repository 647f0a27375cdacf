export { otlpFormat } from './otlp-format.js';
export { type OtlpSinkOptions, otlpSink } from './otlp-sink.js';
