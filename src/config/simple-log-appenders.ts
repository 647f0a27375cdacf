import type { Appender, Layout } from '../core/logger/types.js';
import { compileDateFormat } from '../layouts/date-format.js';
import { parseMessageFormat } from '../layouts/message-format.js';
import { DEFAULT_FORMATS, messageFormatLayout } from '../layouts/message-format-layout.js';
import { type Host, STREAMS } from './host.js';
import type { Settings } from './settings.js';

function readLayout(settings: Settings, { layoutOptions: { timeZone, renderError } }: Host): Layout {
  const formats = Object.keys(DEFAULT_FORMATS).map((name) => [
    name,
    settings.checked(`simplelog.format.${name}`, parseMessageFormat),
  ]);
  return messageFormatLayout(Object.fromEntries(formats), {
    dateFormat: settings.checked('simplelog.dateFormat', compileDateFormat),
    printStackTraces: settings.flag('simplelog.printStackTraces'),
    timeZone,
    renderError,
  });
}

/** Simple Log writes to its file, to the console when there is none, or to both. */
export function readSimpleLogAppenders(settings: Settings, host: Host): Appender[] {
  const layout = readLayout(settings, host);
  const toConsole = host.console(settings.choice('simplelog.console', ...STREAMS) ?? 'System.err', layout);
  const andConsole = settings.flag('simplelog.logFile.andConsole');
  const toFile = settings.text('simplelog.logFile') && host.simpleLogFile(settings, layout);
  if (toFile) return andConsole ? [toFile, toConsole] : [toFile];

  settings.skip('simplelog.logFile.');
  settings.skip('simplelog.rollover');
  return [toConsole];
}
