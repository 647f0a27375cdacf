import type { Appender, Layout } from '../../core/logger/types.js';
import { compileDateFormat } from '../../layouts/date-format.js';
import { parseMessageFormat } from '../../layouts/message-format.js';
import { DEFAULT_FORMATS, messageFormatLayout } from '../../layouts/message-format-layout.js';
import { type Host, STREAMS } from '../host.js';
import type { Settings } from '../settings/settings.js';

function readLayout(settings: Settings, { layoutOptions }: Host): Layout {
  const { timeZone, renderError, showFields } = layoutOptions;
  const formats = Object.keys(DEFAULT_FORMATS).map((name) => [
    name,
    settings.get(`simplelog.format.${name}`).checked(parseMessageFormat),
  ]);
  return messageFormatLayout(Object.fromEntries(formats), {
    dateFormat: settings.get('simplelog.dateFormat').checked(compileDateFormat),
    printStackTraces: settings.get('simplelog.printStackTraces').flag(),
    timeZone,
    renderError,
    showFields,
  });
}

/** Simple Log writes to its file, to the console when there is none, or to both. */
export function readSimpleLogAppenders(settings: Settings, host: Host): Appender[] {
  const layout = readLayout(settings, host);
  const toConsole = host.console(
    settings.get('simplelog.console').choice(...STREAMS) ?? 'System.err',
    layout,
  );
  const andConsole = settings.get('simplelog.logFile.andConsole').flag();
  const toFile = settings.get('simplelog.logFile').text() && host.simpleLogFile(settings, layout);
  if (toFile) return andConsole ? [toFile, toConsole] : [toFile];

  settings.skip('simplelog.logFile.');
  settings.skip('simplelog.rollover');
  return [toConsole];
}
