const MARKS = { entry: '→ ', exit: '← ' };

const template = document.querySelector('#record').content.firstElementChild;

function describe(value) {
  if (Array.isArray(value)) return `[${value.map(describe).join(', ')}]`;
  if (!value || typeof value !== 'object') return `${value}`;
  const members = Object.entries(value).map(([name, member]) => `${name}: ${describe(member)}`);
  return `{${members.join(', ')}}`;
}

function createItem({ id, time, level, kind, logger, instance, message, value, fields, error }) {
  const item = template.cloneNode(true);
  const data = kind === 'object' ? value : fields;
  const texts = {
    '.level': level,
    '.source': instance ? `${logger}[${instance}]` : logger,
    time: new Date(time).toTimeString().slice(0, 8),
    '.message': (MARKS[kind] ?? '') + message,
    '.data': data === undefined ? '' : describe(data),
    '.cause': error?.cause?.message ? `Caused by: ${error.cause.message}` : '',
  };
  for (const [selector, text] of Object.entries(texts)) item.querySelector(selector).textContent = text;
  Object.assign(item.dataset, { id, level });
  return item;
}

/** Makes `list` show `records`. Items that stay are left in place, so only new ones animate. */
export function showRecords(list, records) {
  const ids = new Set(records.map(({ id }) => id));
  for (const item of [...list.children]) if (!ids.has(item.dataset.id)) item.remove();
  records.forEach((record, index) => {
    const item = list.children[index];
    if (item?.dataset.id !== record.id) list.insertBefore(createItem(record), item ?? null);
  });
  while (list.children.length > records.length) list.lastElementChild.remove();
}
