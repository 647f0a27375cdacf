export { type RecordingAppender, recordingAppender } from './recording-appender.js';
