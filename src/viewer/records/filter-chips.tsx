import { formatMoment, oneLine } from '../data/format.js';
import { FIELD, hrefWith } from '../data/route.js';
import { Icon } from '../ui/icon.js';
import { Link } from '../ui/link.js';

/** A parameter's name and value as a chip says them, unless a control in the bar already does. */
function describe(name: string, value: string, showsRange: boolean): [string, string] | undefined {
  if (name.startsWith(FIELD)) return [name.slice(FIELD.length), value];
  if (name === 'group') return ['error group', value.slice(0, 8)];
  if (showsRange && (name === 'since' || name === 'until')) {
    return [name, /^\d+$/.test(value) ? formatMoment(Number(value)) : value];
  }
}

/** The filters that the bar has no control for. A click removes one. */
export function FilterChips({ route, showsRange }: { route: URLSearchParams; showsRange: boolean }) {
  const chips = [...route].flatMap(([name, value]) => {
    const words = describe(name, value, showsRange)?.map(oneLine);
    if (!words) return [];
    return (
      <Link
        key={name}
        class="chip"
        href={hrefWith({ [name]: undefined })}
        aria-label={`Remove the filter ${words.join(' ')}`}
      >
        <span>{words[0]}</span>
        <b>{words[1]}</b>
        <Icon name="close" />
      </Link>
    );
  });
  return chips.length ? <div class="chips">{chips}</div> : null;
}
