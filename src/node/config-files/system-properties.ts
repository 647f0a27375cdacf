import { EOL, homedir, tmpdir, userInfo } from 'node:os';
import { delimiter, sep } from 'node:path';
import type { Variables } from '../../config/settings/placeholders.js';
import { attempt } from '../../core/support/attempt.js';

/** The properties that every JVM has and that paths use. A container's user may have no name and no home. */
export const systemProperties = (): Variables => ({
  'user.home': attempt(homedir),
  'user.name': attempt(() => userInfo().username),
  'user.dir': attempt(process.cwd),
  'java.io.tmpdir': tmpdir(),
  'file.separator': sep,
  'path.separator': delimiter,
  'line.separator': EOL,
});
