/** Settles as `work` does, or resolves to `undefined` after `ms`. It leaves no timer behind. */
export function within<Result>(ms: number, work: Promise<Result>): Promise<Result | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve as () => void, ms);
    work.then(resolve, reject).then(() => clearTimeout(timer));
  });
}
