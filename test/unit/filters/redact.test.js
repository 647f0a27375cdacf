import fc from 'fast-check';
import { getLogger, setContext, simpleLayout } from 'stowlog';
import { redact } from 'stowlog/filters';
import { describe, expect, test } from 'vitest';
import { recordLogs } from '../../support/record-logs.js';

const MASK = '[Redacted]';
const JWT = ['{"alg":"HS256"}', '{"sub":"ann"}', 'signature']
  .map((part) => Buffer.from(part).toString('base64url'))
  .join('.');
const log = getLogger('app');

function redacted(act, options) {
  const { records, errors } = recordLogs({ processors: [redact(options)] });
  act();
  expect(errors).toEqual([]);
  return records[0];
}

const maskedText = (text, options) => redacted(() => log.info(text), options).message;

describe('keys', () => {
  test.each([
    ...['password', 'PASSWD', 'new_password_confirmation', 'accessToken', 'X-CSRF-Token', 'client_secret'],
    ...[
      'Authorization',
      'set-cookie',
      'apiKey',
      'API_KEY',
      'x-api-key',
      'API key',
      'privateKey',
      'credentials',
      ...['auth', 'pwd', 'db_pwd', 'basicAuth', 'sig', 'X-Amz-Signature'],
    ],
  ])('masks %s at any depth, whatever its value', (key) => {
    const { fields } = redacted(() => log.info({ [key]: 1, list: [{ [key]: { a: 'b' }, kept: 0 }] }));
    expect(fields).toEqual({ [key]: MASK, list: [{ [key]: MASK, kept: 0 }] });
  });

  test('leaves other data as it is', () => {
    const data =
      '{"author":"Ann","key":"Enter","passenger":null,"passwordError":"short","__proto__":{"a":[false]}}';
    expect(JSON.stringify(redacted(() => log.info(JSON.parse(data))).fields)).toBe(data);
  });

  test('leaves counts, and words that merely contain a short key', () => {
    const data = {
      tokenCount: 3,
      max_tokens: 500,
      passwordLength: 8,
      author: 'a',
      authMethod: 'b',
      design: 'c',
      signal: 'd',
    };
    expect(redacted(() => log.info(data)).fields).toEqual(data);
    expect(
      redacted(() => log.info({ tokens: ['abc'], tokenCount: 'abc', tokenSecret: 1234, secret_account: 1 }))
        .fields,
    ).toEqual({
      tokens: MASK,
      tokenCount: MASK,
      tokenSecret: MASK,
      secret_account: MASK,
    });
  });

  test.each([
    ['a pair', ['password', 'QQ']],
    ['the entries of headers', [...new Headers({ accept: 'text/plain', cookie: 'a=QQ', 'x-api-key': 'QQ' })]],
    ['raw headers', ['Cookie', 'QQ', 'Host', 'shop']],
    ['a name and a value', [{ name: 'password', value: 'QQ' }]],
    ['a key and a value', [{ key: 'token', value: ['QQ'] }]],
  ])('masks %s, as a field, in a message and as JSON', (_, pairs) => {
    const record = redacted(() => log.info(pairs, { pairs, json: JSON.stringify(pairs) }));
    expect(JSON.stringify(record)).not.toContain('Q');
  });

  test.each([
    ['a command line', ['mysql', '--password', 'QQ']],
    ['AWS’s pair', { Name: 'password', Value: 'QQ' }],
    ['a form’s key', { 'user[pwd]': 'QQ' }],
    ['an encoded form', 'user%5Bpassword%5D=QQ'],
    ['indented JSON', JSON.stringify({ name: 'password', value: 'QQ' }, null, 2)],
    ['a printed auth', '{auth: QQ}'],
  ])('masks %s', (_, value) => {
    expect(JSON.stringify(redacted(() => log.info({ data: value })))).not.toContain('Q');
  });

  test('leaves other pairs and lists', () => {
    const data = {
      pair: ['user', 'ann'],
      input: { name: 'user', value: 'ann' },
    };
    expect(redacted(() => log.info(data)).fields).toEqual(data);
  });

  test('own keys add to the defaults, and match whole', () => {
    const { fields, message } = redacted(
      () => log.info('?card_number=1&Пароль=2', { SSN: 1, className: 'a', cardNumber: 2, token: 3 }),
      { keys: ['ssn', 'card-number', 'пароль'] },
    );
    expect(fields).toEqual({ SSN: MASK, className: 'a', cardNumber: MASK, token: MASK });
    expect(message).toBe(`?card_number=${MASK}&Пароль=${MASK}`);
  });

  test('own keys are found in text, as two words or at the end of a path', () => {
    const text = maskedText('user.ssn=1 /a#ssn=2 with card number: 3', { keys: ['ssn', 'card number'] });
    expect(text).toBe(`user.ssn=${MASK} /a#ssn=${MASK} with card number: ${MASK}`);
  });

  test('masks each value of a key that a form repeats', () => {
    const form = new URLSearchParams('ssn=Q&token=Q&a=1&ssn=Q&b=2&token=Q');
    const record = redacted(() => log.info(form, { form }), { keys: ['ssn'] });
    expect(JSON.stringify(record)).not.toContain('Q');
  });

  test('masks a value whose name is secret', () => {
    expect(redacted(() => log.infoObject('API key', [1]))).toMatchObject({ message: 'API key', value: MASK });
  });

  test('masks a key that is itself a secret', () => {
    expect(redacted(() => log.infoObject('users', new Map([[JWT, 'ann']]))).value).toEqual({ [MASK]: 'ann' });
  });
});

describe('text', () => {
  test.each([
    ['sent Bearer a1.b2-c3== twice', 'sent Bearer # twice'],
    [`got ${JWT}, then`, 'got #, then'],
    [`/login?next=%2F%3Fid%3D${JWT}`, '/login?next=%2F%3Fid%3D#'],
    ['postgres://ann:p@ss@db:5432/shop', 'postgres://#@db:5432/shop'],
    ['/a?access_token=abc&page=2', '/a?access_token=#&page=2'],
    ['user[password]=abc&user[name]=ann', 'user[password]=#&user[name]=ann'],
    ['url: /a?token=abc failed', 'url: /a?token=# failed'],
    ['{"password":"a \\" b","user":"ann"}', '{"password":#,"user":"ann"}'],
    ['{"token":123}', '{"token":#}'],
    ['"{\\"secret\\":\\"abc\\"}"', '"{\\"secret\\":#'],
    ['Authorization: Basic YTpi\nHost: shop', 'Authorization: #\nHost: shop'],
    ['Cookie: a=1; b=2', 'Cookie: #'],
    ['[{password: two words, user: ann}]', '[{password: #, user: ann}]'],
    ['{secrets: {a: 1, b: 2}}', '{secrets: #'],
    ['password="two words"', 'password=#'],
    ["'token' => 'abc'", "'token' =#"],
    ['API key: abc', 'API key: #'],
    ['token:9f8a', 'token:#'],
    ['password:123456', 'password:#'],
    ['AWS secret key: abc', 'AWS secret key: #'],
    ['Loaded private key: abc', 'Loaded private key: #'],
    ['api.key=abc secrets.db=def user=ann', 'api.key=# secrets.db=# user=ann'],
    ['{"token for db":"abc"}', '{"token for db":#}'],
    ['{a: 1, password of db: abc, b: 2}', '{a: 1, password of db: #, b: 2}'],
    ['tokens[]=abc&tokens[1]=def', 'tokens[]=#&tokens[1]=#'],
    ['Authorization=Basic YTpi failed', 'Authorization=# failed'],
    ['/login?next=%2Freset%3Ftoken%3Dabc&a=1', '/login?next=%2Freset%3Ftoken%3D#&a=1'],
    ['/a.png?X-Amz-Expires=60&X-Amz-Signature=9f8a&b=1', '/a.png?X-Amz-Expires=60&X-Amz-Signature=#&b=1'],
    ['/a.png?sv=2024&sig=a%2Bb%3D', '/a.png?sv=2024&sig=#'],
    ['Server=db;Uid=ann;Pwd=abc', 'Server=db;Uid=ann;Pwd=#'],
    ['sent Basic YTpi and basic dXNlcjpwYXNz', 'sent Basic # and basic #'],
    ['{tokenCount: 3, token: 4}', '{tokenCount: 3, token: #}'],
    ['/ws?as=Bearer%20abc', '/ws?as=Bearer%20#'],
  ])('%j becomes %j', (text, expected) => {
    expect(maskedText(text)).toBe(expected.replaceAll('#', MASK));
  });

  test.each([
    'TokenExpiredError: jwt expired',
    `SyntaxError: Unexpected token '<', "<html>" is not valid JSON`,
    'Wrong password for ann@example.com',
    'Token expired: sign in again',
    '{"message":"Token refresh failed: 503"}',
    'http://token-service:8080/@vite/client',
    'getToken@https://shop.example/token.js:10:5\nmain@https://shop.example/app.js:1:1',
    'Basic plan, basic HTML and Basic Authentication',
    '?design=1&author=2&max_tokens=500',
    'auth: signed in',
    'Error: OAuth: invalid redirect',
    'Lost the token, so sign in again',
    'surveyJsonLoader and keyJustPressed',
  ])('%j stays', (text) => {
    expect(maskedText(text)).toBe(text);
  });

  test('own patterns mask every match, whatever their flags', () => {
    const patterns = [/sk_\w+/i, /\d{4}-\d{4}/y];
    expect(maskedText('sk_a SK_b 1234-5678 Bearer c', { patterns })).toBe(
      `${MASK} ${MASK} ${MASK} Bearer ${MASK}`,
    );
  });

  test.each([
    ['a bearer token', 'Bearer QQQQQQQQQQQQ'],
    ['a JWT', 'eyJQQQQ.eyJQQQQ.QQQQ'],
    ['URL credentials', 'https://QQQ:QQQQQQ@host/'],
    ['a query value', '?token=QQQQQQQQ'],
    ['a JSON value', '{"password":"QQQ QQQ"}'],
    ['an own pattern', 'QQQQ QQQQ QQQQ', { patterns: [/(Q{4} ){2}Q{4}/] }],
  ])('no part of %s survives the string limit', (_, secret, options) => {
    for (let shown = 1; shown <= secret.length; shown++) {
      const text = `${' '.repeat(8192 - shown)}${secret} and more`;
      const record = redacted(() => log.info(text, 'next', { text }), options);
      expect(JSON.stringify(record)).not.toContain('Q');
    }
  });

  // A quadratic pattern would need many minutes for these, so the test's time-out is the check.
  test.each([
    'a',
    'a-',
    'eyJ',
    '://',
    '://a',
    'bearer ',
    ' ',
    'token',
    'token=',
    'token: ',
    '"',
    '}',
    ', a',
    '\n ',
    '[1',
    '#1',
    'a:1',
    'a.',
    'a b: ',
    '%20',
    'Basic A',
    '[a,',
    ', value',
    'tokenCount: 1, ',
  ])('gets through a megabyte of %j', (unit) => {
    const run = unit.repeat(1e6 / unit.length);
    const { fields } = redact()({ message: '', fields: { texts: [`a${run}!`, `token: ${run}!`], [run]: 1 } });
    expect(fields.texts[1].includes(MASK)).toBe(true);
  });
});

test('covers an error’s message, stack, properties, causes and members, and keeps its frames', () => {
  const inner = Object.assign(new Error('GET https://ann:hunter2@host/'), { headers: { cookie: 'hunter2' } });
  const error = new AggregateError([inner], 'Bad token: hunter2', { cause: 'Bearer hunter2' });
  const record = redacted(() => log.error(error));
  expect(JSON.stringify(record)).not.toContain('hunter2');
  expect(record.error.stack.split('\n').slice(1)).toEqual(error.stack.split('\n').slice(1));
  expect(simpleLayout()(record).split(`Bad token: ${MASK}`)).toHaveLength(2);
});

test('a secret under a secret key never comes through, however it is logged', () => {
  class Account {
    constructor(data) {
      this.data = data;
    }
  }
  const containers = [
    (value) => [1, value],
    (value) => ({ before: 'a', value, after: 'b' }),
    (value) => new Map([['entry', value]]),
    (value) => new Account(value),
    (value) => new Error('Failed', { cause: value }),
  ];
  const calls = [
    (value) => log.info('Hello', value),
    (value) => log.infoObject('state', value),
    (value) => log.errorException(new Error('First'), value),
    (value) => log.child({ value }).info('Hello'),
  ];
  const secret = fc
    .array(fc.constantFrom('QQ', ' ', ',', '"', "'", '&', '=', '{', '}', ']', '\n', '\\'))
    .map((parts) => `Q${parts.join('')}Q`);
  const property = fc.property(
    fc.constantFrom('password', 'Api-Key', 'refresh_token'),
    fc.oneof(secret, fc.array(secret), fc.record({ first: secret, second: secret })),
    fc.array(fc.constantFrom(...containers), { maxLength: 4 }),
    fc.constantFrom(...calls),
    (key, value, nesting, call) => {
      const record = redacted(() =>
        call(nesting.reduce((inner, contain) => contain(inner), { [key]: value })),
      );
      // Stacks hold paths, which may have any letter.
      const text = JSON.stringify(record, (name, member) => (name === 'stack' ? undefined : member));
      expect(text).not.toContain('Q');
    },
  );
  fc.assert(property, { seed: 4, numRuns: 1000 });
});

test('changes no record, and gives the same context for the same context', () => {
  const originals = [];
  const remember = (record) => originals.push(record) && record;
  const { records } = recordLogs({ processors: [remember, redact()], context: { token: 'abc' } });
  log.info({ password: 'abc' });
  log.info('second');
  setContext({ user: 'ann' });
  log.info('third');
  expect(originals[0]).toMatchObject({ fields: { password: 'abc' }, context: { token: 'abc' } });
  expect(records[1].context).toBe(records[0].context);
  expect(records[2].context).toEqual({ token: MASK, user: 'ann' });
});

test('a wrong option is named', () => {
  expect(() => redact({ keys: 'ssn' })).toThrow('"keys"');
  expect(() => redact({ patterns: ['sk_'] })).toThrow('"patterns"');
});
