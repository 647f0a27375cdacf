export { type FlightRecorderOptions, flightRecorder } from './flight-recorder.js';
export { type OnlyOptions, only } from './only.js';
export { type RedactOptions, redact } from './redact.js';
export { type SampleOptions, sample } from './sample.js';
export { type ThrottleOptions, throttle } from './throttle.js';
