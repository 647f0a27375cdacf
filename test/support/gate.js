/** A promise that a test resolves with `open`, to hold work up without a clock. */
export function gate() {
  let open;
  const opened = new Promise((resolve) => {
    open = resolve;
  });
  return { opened, open };
}
