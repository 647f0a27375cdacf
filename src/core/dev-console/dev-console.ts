import type { Appender } from '../logger/types.js';
import { checkOptions, isBoolean } from '../support/check-options.js';
import { host, isEdge, isPageOrWorker } from '../support/host.js';
import { consoleMethod } from '../text/console-appender.js';
import { browserArguments } from './browser-arguments.js';
import { toLine } from './line.js';
import { trackCalls } from './open-calls.js';
import { terminalText } from './terminal-text.js';
import { coloured, plain } from './terminal-value.js';

/** What `devConsole` takes. */
export interface DevConsoleOptions {
  /** Default: on in a browser and a terminal, and off when output is piped or `NO_COLOR` is set. */
  colors?: boolean;
}

interface Process {
  env: Record<string, string | undefined>;
  stdout?: { isTTY?: boolean };
  stderr?: { isTTY?: boolean };
}

/** Only a process can tell a terminal from a pipe. An edge runtime's stand-in for one complains when it is read. */
function findProcess(): Process | undefined {
  const found = isEdge() ? undefined : (host as { process?: Process }).process;
  return found?.stdout && found;
}

function showsColors({ env, stdout, stderr }: Process, method: string): boolean {
  if (env.NO_COLOR) return false;
  if (env.FORCE_COLOR !== undefined) return !['0', 'false'].includes(env.FORCE_COLOR);
  return !!(['error', 'warn'].includes(method) ? stderr : stdout)?.isTTY && env.TERM !== 'dumb';
}

/**
 * Prints records for a developer to read. In a browser, values expand and errors map to their source. In a
 * terminal, lines are aligned and coloured. Calls are indented and timed, and longer runs of bytes are dumped.
 */
export function devConsole(options: DevConsoleOptions = {}): Appender {
  checkOptions(options, { colors: isBoolean });
  const { colors } = options;
  const nestingOf = trackCalls();
  const terminal = findProcess();

  return (record) => {
    const line = toLine(record, nestingOf(record));
    // DevTools hides `debug` by default, which would leave lines indented under nothing.
    const method = line.arrow ? 'log' : consoleMethod(record);
    if (!terminal && isPageOrWorker()) console[method](...browserArguments(line, colors ?? true));
    // A lone argument is not a format string, so `%s` and `%c` stay as they are.
    else
      console[method](
        terminalText(line, (colors ?? (terminal && showsColors(terminal, method))) ? coloured : plain),
      );
  };
}
