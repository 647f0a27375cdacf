/** An app's wrapper around `fetch` may treat headers as a `Headers` or spread them, so these allow both. */
export const spreadable = (headers: Headers): Headers => Object.assign(headers, Object.fromEntries(headers));
