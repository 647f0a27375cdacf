import { useEffect, useRef, useState } from 'preact/hooks';
import { repeat } from './repeat.js';
import { request } from './request.js';

interface Query<Data> {
  /** The last answer. It stays while the next is on its way, so that the page does not flicker. */
  data?: Data;
  error?: Error;
  reload(): void;
}

/** Loads `path`, and loads it again, at a pace that the server can bear, whenever `version` has changed. */
export function useQuery<Data>(path: string, version = 0): Query<Data> {
  const [state, setState] = useState<{ data?: Data; error?: Error }>({});
  const [round, setRound] = useState(0);
  const wanted = useRef(version);
  wanted.current = version;

  useEffect(() => {
    let loaded: number | undefined;
    return repeat(
      async (signal) => {
        const loading = wanted.current;
        if (loading === loaded) return;
        setState({ data: await request<Data>(path, { signal }) });
        loaded = loading;
      },
      (error) => setState(({ data }) => ({ data: loaded === undefined ? undefined : data, error })),
    );
  }, [path, round]);

  return { ...state, reload: () => setRound((count) => count + 1) };
}
