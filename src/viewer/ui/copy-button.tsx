import { useEffect, useState } from 'preact/hooks';
import { Icon } from './icon.js';

const FEEDBACK_MS = 1500;

/** Copies `text`. Browsers offer no clipboard to plain HTTP beyond loopback, and there it is left out. */
export function CopyButton({ text, label }: { text: string; label: string }) {
  const [outcome, setOutcome] = useState<'Copied' | 'Not allowed'>();
  useEffect(() => {
    const timer = outcome && setTimeout(() => setOutcome(undefined), FEEDBACK_MS);
    return () => clearTimeout(timer);
  }, [outcome]);

  if (!navigator.clipboard) return null;
  const copy = () =>
    navigator.clipboard.writeText(text).then(
      () => setOutcome('Copied'),
      () => setOutcome('Not allowed'),
    );
  return (
    <button type="button" class="button" onClick={copy}>
      <Icon name={outcome === 'Copied' ? 'check' : 'copy'} />
      <span aria-live="polite">{outcome ?? label}</span>
    </button>
  );
}

/** Code to take away. */
export const Snippet = ({ title, code }: { title: string; code: string }) => (
  <figure class="snippet">
    <figcaption>
      {title}
      <CopyButton text={code} label="Copy" />
    </figcaption>
    <pre>{code}</pre>
  </figure>
);
