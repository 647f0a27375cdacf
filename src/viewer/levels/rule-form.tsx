import type { TargetedSubmitEvent } from 'preact';
import { useState } from 'preact/hooks';
import { MINUTE_MS } from '../../core/support/time-units.js';
import type { NewLevelRule } from '../../server/api.js';
import { formatDuration, RECORD_LEVELS } from '../data/format.js';
import { request } from '../data/request.js';
import { FIELD } from '../data/route.js';
import { Icon } from '../ui/icon.js';
import { Failure } from '../ui/notice.js';

const MINUTES = [5, 30, 120, 1440, 10_080];

function readRule(form: HTMLFormElement): NewLevelRule {
  const data = new FormData(form);
  const texts = (name: string) => data.getAll(name).map((value) => `${value}`.trim());
  const values = texts('value');
  const conditions = texts('name').map((name, index) => [name, values[index]]);
  // Leaving half a condition out would turn a rule for one user into a rule for everyone.
  if (conditions.some(([name, value]) => !name !== !value)) {
    throw new Error('A condition needs both a name and a value.');
  }
  const [[logger], [level], [trace]] = [texts('logger'), texts('level'), texts('trace')];
  if (!level && !trace) throw new Error('Choose a level, tracing or both.');
  return {
    logger,
    level: (level || undefined) as NewLevelRule['level'],
    trace: trace ? trace === 'on' : undefined,
    match: Object.fromEntries(conditions.filter(([name]) => name)),
    minutes: Number(data.get('minutes')),
  };
}

/** Adds a rule. The logger and field filters in the address fill it in. */
export function RuleForm({ route, onAdded }: { route: URLSearchParams; onAdded(): void }) {
  const [error, setError] = useState<Error>();
  const [isSaving, setSaving] = useState(false);
  const [conditions, setConditions] = useState(() => {
    const filters = [...route].filter(([name]) => name.startsWith(FIELD));
    return filters.length ? filters.map(([name, value]) => [name.slice(FIELD.length), value]) : [[]];
  });

  async function submit(event: TargetedSubmitEvent<HTMLFormElement>) {
    event.preventDefault();
    if (isSaving) return;
    setSaving(true);
    try {
      await request('rules', { method: 'POST', body: readRule(event.currentTarget) });
      setError(undefined);
      onAdded();
    } catch (failure) {
      setError(failure as Error);
    }
    setSaving(false);
  }

  return (
    <form class="rule-form" aria-label="New rule" autocapitalize="off" onSubmit={submit}>
      <label class="labelled">
        Logger
        <input name="logger" placeholder="Default level" defaultValue={route.get('logger') ?? ''} />
      </label>
      <label class="labelled">
        Level
        <select name="level">
          <option value="">unchanged</option>
          {['off', ...RECORD_LEVELS].map((level) => (
            <option key={level} selected={level === 'debug'}>
              {level}
            </option>
          ))}
        </select>
      </label>
      <label class="labelled">
        Tracing
        <select name="trace">
          <option value="">unchanged</option>
          <option>on</option>
          <option>off</option>
        </select>
      </label>
      <label class="labelled">
        Lasts
        <select name="minutes">
          {MINUTES.map((minutes) => (
            <option key={minutes} value={minutes} selected={minutes === 30}>
              {formatDuration(minutes * MINUTE_MS)}
            </option>
          ))}
        </select>
      </label>
      <fieldset>
        <legend>
          Only for clients with <span>(empty: everyone)</span>
        </legend>
        {conditions.map(([name, value], index) => (
          <div key={index} class="condition">
            <input name="name" aria-label="Name" placeholder="e.g. userId" defaultValue={name} />=
            <input name="value" aria-label="Value" placeholder="e.g. 42" defaultValue={value} />
          </div>
        ))}
        <button type="button" class="button quiet" onClick={() => setConditions([...conditions, []])}>
          <Icon name="plus" />
          Condition
        </button>
      </fieldset>
      <button type="submit" class="button primary">
        Add rule
      </button>
      <Failure error={error} />
    </form>
  );
}
