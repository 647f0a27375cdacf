// Each peer, set up to hand a whole line to `consume`. Values change from call to call, as they do in an app.
import { format } from 'node:util';

export const peers = {
  async pino(consume) {
    const { default: pino } = await import('pino');
    const log = pino({ base: { name: 'shop.Cart' } }, { write: consume });
    return {
      disabled: () => log.debug('Added to the cart'),
      message: (text) => log.info(text),
      fields: (text, fields) => log.info(fields, text),
      error: (text, error) => log.error(error, text),
      child: (fields) => log.child(fields),
    };
  },

  async LogTape(consume) {
    const { configureSync, getLogger, jsonLinesFormatter } = await import('@logtape/logtape');
    configureSync({
      sinks: { line: (record) => consume(jsonLinesFormatter(record)) },
      loggers: [
        { category: 'shop', lowestLevel: 'info', sinks: ['line'] },
        { category: ['logtape', 'meta'], lowestLevel: 'fatal' },
      ],
    });
    const log = getLogger(['shop', 'Cart']);
    return {
      disabled: () => log.debug('Added to the cart'),
      message: (text) => log.info(text),
      fields: (text, fields) => log.info(text, fields),
      error: (text, error) => log.error(text, { error }),
      child: (fields) => log.with(fields),
    };
  },

  // These two have no line format of their own for a custom sink, so they get what the console would do.
  async consola(consume) {
    const { createConsola } = await import('consola/core');
    const reporter = { log: ({ date, type, tag, args }) => consume(format(+date, type, tag, ...args)) };
    const log = createConsola({ level: 3, throttle: 0, reporters: [reporter] }).withTag('shop.Cart');
    return { ...consoleStyle(log), child: (fields) => log.withDefaults(fields) };
  },

  async loglevel(consume) {
    const log = (await import('loglevel')).default.getLogger('shop.Cart');
    log.methodFactory =
      (level, _, name) =>
      (...args) =>
        consume(format(Date.now(), level, name, ...args));
    log.setLevel('info');
    return consoleStyle(log);
  },
};

export const consoleStyle = (log) => ({
  disabled: () => log.debug('Added to the cart'),
  message: (text) => log.info(text),
  fields: (text, fields) => log.info(text, fields),
  error: (text, error) => log.error(text, error),
});
