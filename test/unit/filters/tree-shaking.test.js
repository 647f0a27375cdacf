import { expect, test } from 'vitest';
import { bundle } from '../../support/bundle.js';

const entries = {
  'stowlog/browser': [
    'captureClicks',
    'captureConsole',
    'captureErrors',
    'captureNavigation',
    'captureRequests',
    'pageContext',
  ],
  'stowlog/remote': ['remoteAppender'],
  stowlog: ['devConsole'],
  'stowlog/filters': ['flightRecorder', 'only', 'redact', 'sample', 'throttle'],
};
const names = [...Object.values(entries).flat(), 'blackBox'];
const cases = Object.entries(entries).flatMap(([entry, exports]) => exports.map((name) => [name, entry]));

test.each(cases)('%s comes without the other exports', async (name, entry) => {
  const code = await bundle(`export { ${name} } from '${entry}';`);
  expect(names.filter((other) => code.includes(` ${other} = (`))).toEqual([name]);
});
