import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { configure } from 'stowlog';
import { configureFromFile } from 'stowlog/node';
import { onTestFinished, vi } from 'vitest';
import { logFolder, readFolder } from './log-folder.js';

/** The live list of what the console gets until the test ends. */
function watchConsole() {
  const printed = [];
  for (const method of ['error', 'warn', 'info', 'debug', 'log']) {
    const spy = vi.spyOn(console, method).mockImplementation((line) => printed.push(line));
    onTestFinished(() => spy.mockRestore());
  }
  return printed;
}

/** Configures from what `read`, which is `fromProperties` or `fromXml`, makes of a source. */
export function loadWith(read, source, options) {
  const printed = watchConsole();
  const warnings = [];
  const config = read(source, { onWarning: ({ message }) => warnings.push(message), ...options });
  configure(config);
  return { config, printed, warnings };
}

/** Configures from a file in a new folder, which is the working directory until the test ends. */
export function loadFile(content, options) {
  const folder = logFolder();
  const path = join(logFolder(), 'config');
  const home = process.cwd();
  process.chdir(folder);
  onTestFinished(() => {
    configure({ appenders: [] });
    process.chdir(home);
  });
  const printed = watchConsole();
  const problems = [];
  const errors = [];
  const save = (text) => writeFileSync(path, text);
  save(content);
  configureFromFile(path, {
    onWarning: ({ line, problem }) => problems.push(`${line}: ${problem}`),
    onError: ({ message }) => errors.push(message.replace(path, 'config')),
    ...options,
  });
  return { folder, printed, problems, errors, save, logs: () => readFolder(folder) };
}
