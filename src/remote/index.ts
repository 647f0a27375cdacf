export type { Answer } from '../protocol/answer.js';
export type { Format } from '../protocol/format.js';
export type { DropReason } from '../protocol/wire.js';
export { blackBox } from './black-box/black-box.js';
export type { Consent, RemoteAppenderOptions } from './options.js';
export { type RemoteAppender, remoteAppender } from './remote-appender.js';
