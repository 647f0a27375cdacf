import { execFile } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { bundle } from '../support/bundle.js';

const PROPERTIES = `
  log4j.rootLogger=INFO, file
  log4j.appender.file=org.apache.log4j.RollingFileAppender
  log4j.appender.file.File=logs/app.log
  log4j.appender.file.Append=false
  log4j.appender.file.MaxFileSize=1KB
  log4j.appender.file.MaxBackupIndex=100000
  log4j.appender.file.layout=org.apache.log4j.PatternLayout
  log4j.appender.file.layout.ConversionPattern=%m %F %X{app}`;

test('a minified app keeps every line through rolls and reloads, and ends by itself', async () => {
  const cwd = mkdtempSync(join(tmpdir(), 'stowlog-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const program = `
    import { appendFileSync } from 'node:fs';
    import { setTimeout } from 'node:timers/promises';
    import { getLogger } from 'stowlog';
    import { configureFromFile } from 'stowlog/node';
    configureFromFile('log4j.properties', { reload: true, interval: 5, context: { app: 'shop' } });
    let count = 0;
    for (let edit = 0; edit < 5; edit++) {
      appendFileSync('log4j.properties', '\\nlog4j.logger.edit' + edit + '=DEBUG');
      while (!getLogger('edit' + edit).wouldLog('debug')) {
        for (let burst = 0; burst < 20; burst++) getLogger('shop').info(count++);
        await setTimeout(2);
      }
    }
    console.log(count);`;
  writeFileSync(join(cwd, 'app.mjs'), await bundle(program, { minify: true }));
  writeFileSync(join(cwd, 'log4j.properties'), PROPERTIES);

  const running = promisify(execFile)(process.execPath, ['app.mjs'], { cwd });
  onTestFinished(() => void running.child.kill());
  const { stdout, stderr } = await running;

  const age = (name) => Number(name.split('.')[2] ?? 0);
  const names = readdirSync(join(cwd, 'logs')).sort((a, b) => age(b) - age(a));
  const text = names.map((name) => readFileSync(join(cwd, 'logs', name), 'utf8')).join('');
  expect(stderr).toBe('');
  expect(names.length).toBeGreaterThan(1);
  expect(text).toBe(Array.from({ length: Number(stdout) }, (_, count) => `${count} app.mjs shop\n`).join(''));
});
