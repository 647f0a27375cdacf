// Each expected.json holds the levels that Log4j 1.2.17 found in the files beside it, and where it sent each probe.
import { existsSync, readFileSync } from 'node:fs';
import { getLogger } from 'stowlog';
import { fromXml } from 'stowlog/config';
import { describe, expect, test } from 'vitest';
import { levelOf, mapValues, rankOf, rankOfLogger } from '../../support/log4j-levels.js';
import { recordLogs } from '../../support/record-logs.js';
import { root } from '../../support/source-aliases.js';

function checkFile(path, { variables, threshold, levels, routes, appenders }) {
  const reached = [];
  // As in the recording, every class but AsyncAppender only notes what it gets.
  const standIn =
    (_, { name }) =>
    () =>
      void reached.push(name);
  const classNames = Object.values(appenders).map((appender) => appender.class);
  const classes = Object.fromEntries(
    classNames.filter((name) => !name.endsWith('.AsyncAppender')).map((name) => [name, standIn]),
  );
  const config = fromXml(readFileSync(path), { variables, classes, onWarning() {} });
  // With no appender in the file the console stands in, and nothing needs printing.
  recordLogs(classNames.length ? config : { ...config, appenders: [() => {}] });

  expect(mapValues(levels, (name) => rankOfLogger(name))).toEqual(
    mapValues(levels, (_, level) => Math.min(rankOf(level), rankOf(threshold))),
  );
  function probe(message, logger, level) {
    getLogger(logger)[levelOf(level)](message);
    return reached.splice(0).sort();
  }
  expect(
    mapValues(routes, (message, loggers) =>
      mapValues(loggers, (logger, byLevel) => mapValues(byLevel, (level) => probe(message, logger, level))),
    ),
  ).toEqual(routes);
}

const casesIn = (folder) => Object.entries(JSON.parse(readFileSync(`${folder}/expected.json`)));

describe('edge cases', () => {
  const folder = `${root}test/fixtures/log4j-xml`;
  test.for(casesIn(folder))('%s', ([name, expected]) => checkFile(`${folder}/${name}`, expected));

  test('edge-malformed.log4j.xml', () => {
    expect(() => fromXml(readFileSync(`${folder}/edge-malformed.log4j.xml`))).toThrow(
      'stowlog: line 9, column 3: Missing end tag for element level',
    );
  });
});

// These files belong to other projects, so they are not kept in this one.
describe('files of public projects', () => {
  const folder = process.env.STOWLOG_XML_CORPUS ?? `${root}../shared/fixtures/log4j-xml`;
  if (!existsSync(folder)) return void test.skip('need a folder in STOWLOG_XML_CORPUS', () => {});
  const cases = casesIn(folder).filter(([, { source }]) => source);
  test.for(cases)('%s', ([name, expected]) => checkFile(`${folder}/${name}`, expected));
});
