// Each expected.json holds what Java, Log4j 1.2.17 and Simple Log made of the files beside it.
import { existsSync, readFileSync } from 'node:fs';
import { getLogger } from 'stowlog';
import { fromProperties } from 'stowlog/config';
import { describe, expect, test } from 'vitest';
import { decode } from '../../../src/config/decode.js';
import { parseProperties } from '../../../src/config/parse-properties.js';
import { mapValues, rankOf, rankOfLogger } from '../../support/log4j-levels.js';
import { recordLogs } from '../../support/record-logs.js';
import { root } from '../../support/source-aliases.js';

const quiet = { onWarning() {} };

/** Whether a logger's records reach an appender that is put on the root. */
function reachesRoot(text, name) {
  const probe = `\n\nlog4j.rootLogger=ALL,probe\nlog4j.appender.probe=ConsoleAppender\nlog4j.appender.probe.layout=JsonLayout`;
  let isReached = false;
  const renderError = () => {
    isReached = true;
    throw new Error('nothing needs printing');
  };
  const [toRoot] = fromProperties(text + probe, { ...quiet, renderError }).appenders;
  recordLogs({ appenders: [toRoot] });
  getLogger(name).fatal(new Error());
  return isReached;
}

function checkFile(path, { entries, levels, threshold = 'ALL', tracing = {}, additivity = {} }) {
  const bytes = readFileSync(path);
  const parsed = parseProperties(decode(bytes)).map(({ key, value }) => [key, value]);
  expect(Object.fromEntries(parsed)).toEqual(entries);

  recordLogs(fromProperties(bytes, quiet));
  expect(mapValues(levels, rankOfLogger)).toEqual(
    mapValues(levels, (_, level) => Math.min(rankOf(level), rankOf(threshold))),
  );
  expect(mapValues(tracing, (name) => getLogger(name).isTracing())).toEqual(tracing);

  const isCutOff = (name) =>
    Object.keys(additivity).some((other) => !additivity[other] && `${name}.`.startsWith(`${other}.`));
  expect(mapValues(additivity, (name) => reachesRoot(decode(bytes), name))).toEqual(
    mapValues(additivity, (name) => !isCutOff(name)),
  );
}

const casesIn = (folder) => Object.entries(JSON.parse(readFileSync(`${folder}/expected.json`)));

describe('edge cases', () => {
  const folder = `${root}test/fixtures/properties`;
  test.for(casesIn(folder))('%s', ([name, expected]) => checkFile(`${folder}/${name}`, expected));
});

// These files belong to other projects, so they are not kept in this one.
describe('files of public projects', () => {
  const folder = process.env.STOWLOG_PROPERTIES_CORPUS ?? `${root}../shared/fixtures/properties`;
  if (!existsSync(folder)) return void test.skip('need a folder in STOWLOG_PROPERTIES_CORPUS', () => {});
  const cases = casesIn(folder).filter(([, { source }]) => source);
  test.for(cases)('%s', ([name, expected]) => checkFile(`${folder}/${name}`, expected));
});
