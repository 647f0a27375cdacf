/** The size of JSON in UTF-8. Jest's jsdom has no `TextEncoder`, so each byte becomes a character instead. */
export const byteLength = (json: string): number =>
  json.replace(/[^ -~]+/g, (run) => unescape(encodeURI(run))).length;
