/** A record for a layout or an appender to work on, made on Thursday 13 July 2006 at 08:05:09.042 UTC. */
export const makeRecord = (parts) => ({
  time: 1152777909042,
  level: 'info',
  kind: 'message',
  logger: 'shop.cart.Cart',
  thread: 'main',
  message: 'Added',
  ...parts,
});
