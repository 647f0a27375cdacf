import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import type { ServerInfo } from '../server/api.js';
import { logIn, type RequestError, request, UNAUTHORIZED } from './data/request.js';
import { Login } from './login.js';
import { Shell } from './shell.js';

/** Takes the token out of the address that the server printed, so that it is not bookmarked or shared. */
function takeToken(): string | undefined {
  const token = new URLSearchParams(location.hash.slice(1)).get('token');
  if (token) history.replaceState(null, '', location.pathname + location.search);
  return token ?? undefined;
}

/** Shows the viewer to a browser that has logged in, and the login form to any other. */
export function App() {
  const [session, setSession] = useState<{ info?: ServerInfo; skewMs?: number; error?: Error }>();

  async function enter(token?: string) {
    try {
      // A needless login would replace the cookie and its key under the feet of other tabs.
      const info = await request<ServerInfo>('info').catch(async (error) => {
        if (!token) throw error;
        await logIn(token);
        return request<ServerInfo>('info');
      });
      setSession({ info, skewMs: info.now - Date.now() });
    } catch (error) {
      const isExpected = !token && (error as RequestError).status === 401;
      setSession({ error: isExpected ? undefined : (error as Error) });
    }
  }

  const leave = () => setSession((current) => (current?.info ? {} : current));

  useLayoutEffect(() => {
    const enterByAddress = () => enter(takeToken());
    enterByAddress();
    addEventListener('hashchange', enterByAddress);
    addEventListener(UNAUTHORIZED, leave);
  }, []);

  useEffect(() => {
    if (session && !session.info) document.title = 'Log in · stowlog';
  }, [session]);

  if (!session) return null;
  if (!session.info) return <Login error={session.error} onToken={enter} />;
  return <Shell info={session.info} skewMs={session.skewMs ?? 0} onLogout={leave} />;
}
