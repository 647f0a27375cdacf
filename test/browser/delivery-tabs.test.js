import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { numbered, startSite, useBrowser } from '../support/delivery-page.js';

const visit = useBrowser();

/** Leaves records in the outbox. From then on the site takes only requests that carry `sender`. */
async function leaveBacklog(site, count, answer) {
  site.behave = (request) => (request.headers.sender ? answer(request) : 503);
  const tab = await visit(site, { interval: 600_000 });
  await tab.evaluate((records) => logMany(records, '', 200), count);
  await expect.poll(() => tab.evaluate(async () => (await storedMessages()).length)).toBe(count);
  await tab.close();
}

const startWorker = (tab, prelude = '') =>
  tab.evaluate((first) => {
    const source = `${first}; importScripts('${location.origin}/app.js');
      start({ url: '${location.origin}/logs', headers: { sender: 'worker' } });`;
    globalThis.worker = new Worker(URL.createObjectURL(new Blob([source], { type: 'text/javascript' })));
  }, prelude);

test('four tabs and a worker share one backlog, and send each record once', async () => {
  const site = await startSite();
  const senders = new Set();
  // Answers wait until all five are sending, so that their claims overlap in time.
  await leaveBacklog(site, 6000, async ({ headers }) => {
    senders.add(headers.sender);
    for (let waits = 0; senders.size < 5 && waits < 40; waits++) await sleep(50);
    return 200;
  });
  const tabs = [];
  for (let index = 0; index < 4; index++) tabs.push(await visit(site, false));
  // With the clocks stopped, no claim lapses because the machine stalls.
  const now = Date.now() + 5000;
  for (const tab of tabs) await tab.evaluate((time) => void Object.assign(Date, { now: () => time }), now);
  await startWorker(tabs[0], `Date.now = () => ${now}`);
  for (const [index, tab] of tabs.entries())
    await tab.evaluate((sender) => start({ headers: { sender } }), `tab${index}`);

  await expect.poll(() => site.unique().length).toBe(6000);
  await expect.poll(() => tabs[3].evaluate(() => storedTexts())).toEqual([]);
  expect(site.received.length).toBe(6000);
  expect(senders.size).toBeGreaterThan(1);
});

test('a slow request keeps its claim, and another takes over when its sender dies', async () => {
  const site = await startSite();
  await leaveBacklog(site, 20, ({ headers }) => (headers.sender === 'worker' ? 'hang' : 200));
  const tab = await visit(site, false);
  await startWorker(tab);
  await expect.poll(() => site.requests.some(({ headers }) => headers.sender === 'worker')).toBe(true);
  const claimedAt = () =>
    tab.evaluate(async () => Object.values(await withStore((store) => store.get('claims')))[0]);
  const first = await claimedAt();
  await expect.poll(claimedAt).toBeGreaterThan(first + 3000);

  await tab.evaluate(() => worker.terminate() ?? start({ headers: { sender: 'tab' } }));
  await expect.poll(site.messages).toEqual(numbered(20));
});
