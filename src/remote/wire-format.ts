import { now } from '../core/support/clock.js';
import type { Format } from '../protocol/format.js';
import { WIRE_VERSION } from '../protocol/wire.js';

export const wireFormat: Format = {
  encode: (chunks) => `{"v":${WIRE_VERSION},"sentAt":${now()},"chunks":[${chunks}]}`,
  isFinal: (status) => [400, 415, 422].includes(status),
  countRejected: (answer) => +(/"rejected":(\d+)/.exec(answer)?.[1] ?? 0),
};
