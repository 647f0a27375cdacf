/** A `localStorage`, whose keys are its own properties as in a browser. */
export const memoryStorage = () =>
  Object.create({
    setItem(key, value) {
      this[key] = `${value}`;
    },
    removeItem(key) {
      delete this[key];
    },
  });
