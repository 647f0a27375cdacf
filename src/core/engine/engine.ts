import { parseLevel } from '../logger/levels.js';
import type { Engine } from '../logger/state.js';
import { report } from '../support/report.js';
import { addFields } from './fields.js';
import { refresh } from './refresh.js';
import { traced } from './traced.js';
import { write } from './write.js';

export const engine: Engine = {
  refresh,
  write,
  traced,
  child: addFields,
  wouldLog(source, level) {
    try {
      const rank = parseLevel(level);
      if (rank <= (source.level as number)) return rank;
    } catch (error) {
      report(error, source.state);
    }
  },
};
