/** The size of JSON in UTF-8. Jest's jsdom has no `TextEncoder`, so the bytes are counted as `%XX` escapes. */
export const byteLength = (json: string): number =>
  json.replace(/[^ -~]+/g, (run) => encodeURI(run).replace(/%../g, '.')).length;
