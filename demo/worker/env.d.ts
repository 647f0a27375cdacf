// In a project of your own, `wrangler types` writes this.
declare module 'cloudflare:workers' {
  export const env: { LOG_URL: string; LOG_TOKEN: string };
}
