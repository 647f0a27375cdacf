import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { bundle } from '../support/bundle.js';
import { launchChromium } from '../support/chromium.js';
import { listen } from '../support/listen.js';
import { root } from '../support/source-aliases.js';
import { startWorkerd } from '../support/workerd.js';

const fixture = (name) => [...readFileSync(`${root}test/fixtures/log4j-xml/edge-${name}.log4j.xml`)];

/** Defines `run`, which says where records went under three files, and why a fourth was refused. */
const PROGRAM = `
  import { configure, getLogger } from 'stowlog';
  import { fromXml } from 'stowlog/config';
  function run() {
    const lines = [];
    const classes = { ConsoleAppender: (_, { name }) => ({ logger }) => lines.push(name + ' ' + logger) };
    const files = ${JSON.stringify(['syntax', 'windows-1251', 'utf-16', 'malformed'].map(fixture))};
    try {
      for (const file of files) {
        const config = fromXml(new Uint8Array(file), { classes, onWarning() {} });
        configure(config);
        getLogger(Object.keys(config.levels)[0]).fatal('probe');
      }
    } catch (error) {
      lines.push(error.message);
    }
    return lines;
  }`;

const EXPECTED = [
  'a&b com.example.db',
  'plain com.example.db',
  'консоль магазин.заказ',
  '控制台 商店.订单',
  'stowlog: line 9, column 3: Missing end tag for element level',
];

test('it runs in workerd', async () => {
  const { origin } = await startWorkerd(`${PROGRAM} export default { fetch: () => Response.json(run()) };`);
  expect(await (await fetch(origin)).json()).toEqual(EXPECTED);
});

test('it runs in a page and in its worker', async () => {
  const script = await bundle(
    `${PROGRAM} globalThis.document ? (globalThis.lines = run()) : postMessage(run());`,
    {
      format: 'iife',
    },
  );
  const { origin } = await listen(({ url }, response) => {
    if (url === '/app.js') response.writeHead(200, { 'content-type': 'text/javascript' }).end(script);
    else response.writeHead(200, { 'content-type': 'text/html' }).end('<script src="/app.js"></script>');
  });
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(origin);
  const inWorker =
    "new Promise((resolve) => { new Worker('/app.js').onmessage = ({ data }) => resolve(data); })";
  expect([await page.evaluate('lines'), await page.evaluate(inWorker)]).toEqual([EXPECTED, EXPECTED]);
});

test.for([
  ["{ fromXml } from 'stowlog/config'", true],
  ["{ fromProperties, watchLevels } from 'stowlog/config'", false],
  ["{ fileAppender, toNodeListener } from 'stowlog/node'", false],
])('whether %s brings the parser and its licence: %s', async ([imports, isThere]) => {
  const code = await bundle(`export ${imports};`, { minify: true });
  const signs = ['Unclosed CDATA', 'ENTITY', 'configDebug', 'ISC License'];
  expect(signs.filter((sign) => code.includes(sign))).toEqual(isThere ? signs : []);
});
