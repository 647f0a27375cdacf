import { useLayoutEffect, useRef } from 'preact/hooks';
import type { ReceivedRecord } from '../../protocol/received-record.js';
import { formatDay, formatInstant } from '../data/format.js';
import { useRecord } from '../data/open-record.js';
import { go, hrefWith } from '../data/route.js';
import { Icon } from '../ui/icon.js';
import { useKeys } from '../ui/keys.js';
import { Failure } from '../ui/notice.js';
import { RecordBody } from './record-body.js';

const openRow = () => document.querySelector<HTMLElement>('.row[aria-current=true]');

function Panel({ recordKey, onPage }: { recordKey: string; onPage: ReceivedRecord[] }) {
  const { record, error } = useRecord(recordKey, onPage);
  const panel = useRef<HTMLElement>(null);

  function close() {
    const row = openRow();
    go(hrefWith({ record: undefined }));
    // On a narrow screen the row cannot take the focus until the panel has gone.
    requestAnimationFrame(() => document.activeElement === document.body && row?.focus());
  }

  useKeys({ Escape: close });
  useLayoutEffect(() => {
    const list = panel.current?.previousElementSibling;
    const coversList = list && getComputedStyle(list).visibility === 'hidden';
    if (coversList) panel.current?.focus();
  }, []);

  return (
    <aside class="detail" aria-label="Record" data-level={record?.level} tabIndex={-1} ref={panel}>
      <header>
        {record && (
          <>
            <span class="level">{record.level}</span>
            <time>
              {formatDay(record.time)}, {formatInstant(record.time)}
            </time>
          </>
        )}
        <button type="button" class="button quiet" aria-label="Close" title="Close (Esc)" onClick={close}>
          <Icon name="close" />
        </button>
      </header>
      <Failure error={error} />
      {record && <RecordBody key={record.id} record={record} />}
    </aside>
  );
}

/** The record that the address names, if any, beside the list. */
export function Detail({ route, onPage }: { route: URLSearchParams; onPage: ReceivedRecord[] }) {
  const key = route.get('record');
  return key ? <Panel recordKey={key} onPage={onPage} /> : null;
}
