export const hasOwn = (object: object, name: string): boolean =>
  // biome-ignore lint/suspicious/noPrototypeBuiltins: Safari 14 has no `Object.hasOwn`.
  Object.prototype.hasOwnProperty.call(object, name);
