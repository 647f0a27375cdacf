import type { Fields } from '../../core/logger/types.js';
import { errorHeading } from '../../core/text/render-error.js';
import { formatValue } from '../../core/values/format-value.js';
import type { ReceivedRecord } from '../../protocol/received-record.js';
import { visitOf } from '../../server/query/visit.js';
import { isLate } from '../data/feed.js';
import { formatDuration, formatMoment, fullText, sourceOf } from '../data/format.js';
import { FIELD, hrefWith } from '../data/route.js';
import { CopyButton } from '../ui/copy-button.js';
import { Icon } from '../ui/icon.js';
import { Link } from '../ui/link.js';
import { ErrorChain, Value } from './value.js';

const idOf = ({ fields, context }: ReceivedRecord, name: 'userId' | 'traceId'): string | undefined => {
  const value = fields?.[name] ?? context?.[name];
  return typeof value === 'string' || typeof value === 'number' ? formatValue(value) : undefined;
};

function Section({ title, fields, path }: { title: string; fields?: object; path: string }) {
  const present = Object.entries(fields ?? {}).filter(([, value]) => value !== undefined);
  return present.length ? (
    <section>
      <h3>{title}</h3>
      <Value value={Object.fromEntries(present) as Fields} path={path} />
    </section>
  ) : null;
}

/** All that a record holds, and the ways on from it. */
export function RecordBody({ record }: { record: ReceivedRecord }) {
  const { id, kind, logger, instance, thread, message, error, time, receivedAt, clientTime } = record;
  const rule = { view: 'levels', logger, [`${FIELD}userId`]: idOf(record, 'userId') };
  const traceId = idOf(record, 'traceId');

  return (
    <div class="scroll">
      <Link class="source" href={hrefWith({ logger, visit: undefined })} title="Show this logger only">
        {sourceOf(record)}
      </Link>
      <h2>{fullText(message)}</h2>
      <div class="actions">
        <Link class="button" href={hrefWith({ visit: visitOf(record) })}>
          <Icon name="visit" />
          Whole visit
        </Link>
        {traceId && (
          // The record closes too, because on a narrow screen it would cover the list.
          <Link class="button" href={hrefWith({ [`${FIELD}traceId`]: traceId }, '')}>
            <Icon name="trace" />
            Whole trace
          </Link>
        )}
        <Link class="button" href={hrefWith(rule, '')}>
          <Icon name="sliders" />
          Set level
        </Link>
        <CopyButton text={JSON.stringify(record, null, 2)} label="Copy JSON" />
      </div>
      {kind === 'object' && (
        <section>
          <h3>Value</h3>
          <Value value={record.value ?? null} path="value." />
        </section>
      )}
      {error && (
        <section>
          <ErrorChain error={error} hidesHeading={errorHeading(error) === message} />
        </section>
      )}
      <Section title="Fields" fields={record.fields} path="" />
      <Section title="Context" fields={record.context} path="" />
      <Section title="Client" fields={record.client} path="client." />
      <Section title="Record" fields={{ kind, instance, thread, id }} path="" />
      <p class="hint">
        Arrived {formatMoment(receivedAt)}
        {isLate(record) && `, ${formatDuration(receivedAt - time)} after it was logged`}.
        {clientTime !== undefined &&
          ` The device's clock said ${formatMoment(clientTime)} and was corrected.`}
      </p>
    </div>
  );
}
