import { errorHeading } from '../../core/text/render-error.js';
import type { ReceivedRecord } from '../../protocol/received-record.js';
import { oneLine } from '../data/format.js';
import { Icon } from '../ui/icon.js';

const MAX_FIELDS = 6;

/** A record on one line: its message, then its value, error and first fields. */
export function Summary({ record }: { record: ReceivedRecord }) {
  const { kind, message, value, error, fields } = record;
  const heading = error && errorHeading(error);
  const shown = Object.entries(fields ?? {}).slice(0, MAX_FIELDS);
  return (
    <span class="summary">
      {(kind === 'entry' || kind === 'exit') && (
        <span role="img" aria-label={kind}>
          <Icon name={kind} />
        </span>
      )}
      <bdi class="message">{oneLine(message)}</bdi>
      {kind === 'object' && <bdi class="pair">{oneLine(value)}</bdi>}
      {heading && heading !== message && <bdi class="thrown">{oneLine(heading)}</bdi>}
      {shown.map(([name, field]) => (
        <bdi key={name} class="pair">
          <span>{oneLine(name)}=</span>
          {oneLine(field)}
        </bdi>
      ))}
    </span>
  );
}
