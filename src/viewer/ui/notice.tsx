import type { ComponentChildren } from 'preact';

/** Says what went wrong, if anything did. */
export const Failure = ({ error }: { error?: Error }) =>
  error ? (
    <p class="notice failure" role="alert">
      {error.message}
    </p>
  ) : null;

/** Stands where a list would be, and says why there is none. */
export const Blank = ({ title, children }: { title: string; children?: ComponentChildren }) => (
  <div class="blank">
    <h2>{title}</h2>
    {children}
  </div>
);
