import { expect, test } from 'vitest';
import { parseFlags } from '../../../src/server/flags.js';
import { toOptions } from '../../../src/server/options.js';

const read = (line, env = {}) => toOptions(parseFlags(line.split(' ')).values, env);

test('by default the server is on loopback, closed to other origins and has a fresh token', () => {
  const options = read('serve');
  expect(options).toMatchObject({ port: 4680, host: '127.0.0.1', origins: [], retainMs: 14 * 86_400_000 });
  expect(options.adminToken).not.toBe(read('serve').adminToken);
});

test('origins are written as a browser sends them', () => {
  const { origins } = read('--origin HTTPS://Shop.example:443/ --origin=capacitor://localhost --origin *');
  expect(origins).toEqual(['https://shop.example', 'capacitor://localhost', '*']);
});

test('the password for ClickHouse can come from the environment', () => {
  const { clickhouse } = read('--clickhouse http://127.0.0.1/logs', { STOWLOG_CLICKHOUSE_PASSWORD: '100%@' });
  expect(clickhouse.href).toBe('http://default:100%25%40@127.0.0.1/logs');
});

test.each([
  ['--port', '--port needs a value'],
  ['--dir --port 1', '--dir needs a value'],
  ['--host=', '--host needs a value'],
  ['--trust-proxy=false', '--trust-proxy takes no value'],
  ['--port 65536', '--port needs a number'],
  ['--retain 14', '--retain needs a duration'],
  ['--retain 0d', '--retain needs a duration'],
  ['--rate-limit many', '--rate-limit needs a number'],
  ['--origin shop.example', '--origin needs an origin'],
  ['--origin https://shop.example/cart', '--origin needs an origin'],
  ['--clickhouse localhost:8123', '--clickhouse needs an http or https URL'],
  ['--source-maps package.json', '--source-maps needs a folder that exists'],
  ['--source-maps package.json/maps', '--source-maps needs a folder that exists'],
  ['--clickhouse http://127.0.0.1 --otlp http://127.0.0.1', 'choose either'],
])('%s is refused', (line, message) => {
  expect(() => read(line)).toThrow(message);
});

test.each([
  [{ STOWLOG_ADMIN_TOKEN: 'two words' }, 'STOWLOG_ADMIN_TOKEN needs'],
  [{ STOWLOG_ADMIN_TOKEN: 'same', STOWLOG_INGEST_TOKEN: 'same' }, 'must differ'],
  [{ STOWLOG_OTLP_HEADERS: 'x-key: 1' }, 'STOWLOG_OTLP_HEADERS needs'],
])('%j is refused', (env, message) => {
  expect(() => read('serve', env)).toThrow(message);
});
