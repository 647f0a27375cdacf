/** A valid record of wire format 1. */
export const wireRecord = (overrides) => ({
  time: Date.now(),
  level: 'info',
  kind: 'message',
  logger: 'shop.Cart',
  thread: 'main',
  message: 'Added',
  ...overrides,
});

/** A chunk of `count` records, numbered from `seq`. */
export const wireChunk = ({ count = 1, ...overrides } = {}) => ({
  stream: 's',
  seq: 0,
  records: Array.from({ length: count }, () => wireRecord()),
  ...overrides,
});

/** The text of a request's body. */
export const wireBody = (chunks = [wireChunk()], overrides) =>
  JSON.stringify({ v: 1, sentAt: Date.now(), chunks, ...overrides });
