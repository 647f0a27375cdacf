import { useLayoutEffect, useRef } from 'preact/hooks';
import { Brand } from './ui/icon.js';
import { Failure } from './ui/notice.js';

/** Asks for the admin token. */
export function Login({ error, onToken }: { error?: Error; onToken(token: string): void }) {
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    input.current?.focus();
    input.current?.select();
  }, [error]);

  function submit(event: Event) {
    event.preventDefault();
    onToken(input.current?.value.trim() ?? '');
  }

  return (
    <main class="login">
      <form onSubmit={submit}>
        <h1>
          <Brand />
        </h1>
        <label class="labelled">
          Admin token
          <input ref={input} name="token" type="password" autocomplete="current-password" required />
        </label>
        <Failure error={error} />
        <button type="submit" class="button primary">
          Log in
        </button>
        <p class="hint">
          It is the value of <code>STOWLOG_ADMIN_TOKEN</code>, or the token that the server printed when it
          started.
        </p>
      </form>
    </main>
  );
}
