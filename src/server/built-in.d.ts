// Modules that rollup.config.mjs makes at build time.

declare module 'stowlog:viewer' {
  export const script: string;
  export const styles: string;
}

declare module 'stowlog:version' {
  export const version: string;
}
