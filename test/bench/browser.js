// Main-thread time and bytes on the wire for each delivered record in Chromium. Every library posts to loopback.
import { launchChromium } from '../support/chromium.js';
import { bundleProgram, startSite } from './browser-rig.js';
import { holdTo, installPeers, interleave, ROUNDS, rounded } from './measure.js';

const programs = {
  stowlog: `
    import { configure, getLogger } from 'stowlog';
    import { remoteAppender } from 'stowlog/remote';
    configure({ appenders: [remoteAppender({ url: '/logs', interval: globalThis.interval })] });
    const log = getLogger('shop.Cart');
    globalThis.write = (text, fields) => log.info(text, fields);`,
  // It holds the same records instead of sending them, so its cost is for each record that was logged.
  blackBox: `
    import { configure, getLogger } from 'stowlog';
    import { blackBox, remoteAppender } from 'stowlog/remote';
    configure({ appenders: [blackBox({ below: 'warn' }, remoteAppender({ url: '/logs' }))] });
    const log = getLogger('shop.Cart');
    for (let count = 0; count < 100; count++) log.info('Filled the box', { sku: 'A1', user: 'u42' });
    globalThis.write = (text, fields) => log.info(text, fields);`,
  Sentry: `
    import { init, logger } from '@sentry/browser';
    init({ dsn: 'http://key@' + location.host + '/1', enableLogs: true, defaultIntegrations: false });
    globalThis.write = (text, fields) => logger.info(text, fields);`,
  Faro: `
    import { initializeFaro, SessionInstrumentation } from '@grafana/faro-web-sdk';
    const { api } = initializeFaro({
      url: location.origin + '/collect',
      app: { name: 'shop' },
      instrumentations: [new SessionInstrumentation()],
    });
    globalThis.write = (text, context) => api.pushLog([text], { context });`,
  // What the loop costs by itself. It is taken off the others.
  nothing: 'globalThis.write = () => {};',
};

const scenarios = {
  'A burst of 10,000': { count: 10_000 },
  'One record a frame': { count: 300, eachFrame: true, budget: 1.1 },
  // Sentry sends every 5 s, so stowlog does here too.
  'One record a second': { count: 20, gapMs: 1000, interval: 5000, budget: 2 },
  'A burst of 1,000': { count: 1000 },
};

/** Runs in the page. */
function play({ count, eachFrame, gapMs }) {
  globalThis.longestTask = 0;
  new PerformanceObserver((list) => {
    for (const { duration } of list.getEntries())
      globalThis.longestTask = Math.max(globalThis.longestTask, duration);
  }).observe({ type: 'longtask' });
  return new Promise((resolve) => {
    setTimeout(async () => {
      for (let n = 1; n <= count; n++) {
        write(`Added item ${n}.`, { sku: `A${n % 97}`, user: 'u42' });
        if (eachFrame) await new Promise(requestAnimationFrame);
        if (gapMs) await new Promise((next) => setTimeout(next, gapMs));
      }
      resolve();
    });
  });
}

async function measure(browser, script, scenario, delivers) {
  const site = await startSite(`globalThis.interval = ${scenario.interval}; ${script}`);
  const page = await browser.newPage();
  const devtools = await page.createCDPSession();
  await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
  const taskSeconds = async () =>
    (await devtools.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration').value;
  const settle = () => new Promise((resolve) => setTimeout(resolve, 500));
  await page.goto(site.origin);

  // One record first, so that set-up is not counted.
  await page.evaluate(() => write('Added item 0.', {}));
  if (delivers) await site.receive(1);
  await settle();
  site.messages.clear();
  site.bytes = 0;

  const before = await taskSeconds();
  await page.evaluate(play, scenario);
  if (delivers) await site.receive(scenario.count);
  await settle();
  const seconds = (await taskSeconds()) - before;
  const longestTask = await page.evaluate(() => globalThis.longestTask);
  const result = { seconds, longestTask, delivered: site.messages.size, bytes: site.bytes };
  await page.close();
  site.close();
  return result;
}

installPeers();
const scripts = {};
for (const [name, program] of Object.entries(programs)) scripts[name] = await bundleProgram(program);
const browser = await launchChromium();
for (const [title, scenario] of Object.entries(scenarios)) {
  if (!title.includes(process.env.LOAD ?? '')) continue;
  const { nothing, ...results } = await interleave(Object.keys(scripts), (name) =>
    measure(browser, scripts[name], scenario, !['nothing', 'blackBox'].includes(name)),
  );
  const cost = ({ seconds, delivered }) =>
    ((seconds - nothing.seconds) * 1e6) / (delivered || scenario.count);
  const row = ({ seconds, delivered, bytes, longestTask }) => ({
    delivered,
    'µs a record': rounded(cost({ seconds, delivered })),
    '÷ Sentry': rounded(cost({ seconds, delivered }) / cost(results.Sentry)),
    'bytes a record': rounded(bytes / (delivered || scenario.count)),
    'longest task, ms': longestTask || 'under 50',
  });
  console.log(`${title}, medians of ${ROUNDS} rounds, ${await browser.version()}`);
  if (scenario.budget) holdTo(scenario.budget, cost(results.stowlog) / cost(results.Sentry), title);
  holdTo(1, cost(results.blackBox) / cost(results.stowlog), `${title}, in the black box`);
  console.table(Object.fromEntries(Object.entries(results).map(([name, result]) => [name, row(result)])));
}
await browser.close();
