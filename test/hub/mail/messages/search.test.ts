import Database from 'better-sqlite3';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { Deliveries } from '../../../../src/hub/mail/messages/deliveries.ts';
import { Messages } from '../../../../src/hub/mail/messages/messages.ts';
import { searchMessages } from '../../../../src/hub/mail/messages/search.ts';
import { Threads } from '../../../../src/hub/mail/messages/threads.ts';
import { MIGRATIONS } from '../../../../src/hub/store/migrations.ts';
import { Store } from '../../../../src/hub/store/store.ts';

const store = new Store(new Database(':memory:').exec(MIGRATIONS.join('')));
afterAll(() => store.close());
const messages = new Messages(store, new Deliveries(store, () => ''), new Threads(store));
const BODIES = [
  'use foo-bar here',
  'call a.b() twice',
  '请检查数据库连接',
  'ログインに失敗しました',
  'bar then foo, café 🎉',
  'she said "no"',
];
for (const [index, body] of BODIES.entries()) {
  const [from, thread] = index % 2 === 0 ? ['ann', 'Big plan'] : ['ann-2', 'chat'];
  messages.post({
    kind: 'message',
    from,
    thread,
    chain: '',
    body,
    recipients: [{ name: index < 2 ? 'bob' : 'human' }],
  });
}
store.run("UPDATE messages SET created_at = '2020-01-01T12:00:00.000Z' WHERE seq <= 4");

test.each([
  ['foo-bar', [0]],
  ['foo bar', [4, 0]],
  ['"then foo"', [4]],
  ['"foo then"', []],
  ['a.b()', [1]],
  ['"', [5]],
  ['said "no', [5]],
  ['数据', [2]],
  ['据数', []],
  ['失敗', [3]],
  ['ﾛｸﾞｲﾝ', [3]],
  ['CAFE', [4]],
  ['🎉', [4]],
  ['twi*', [1]],
  ['NOT OR', []],
  ['from:ann', [4, 2, 0]],
  ['to:@Bob from:ann-2', [1]],
  ['thread:"big plan" foo', [4, 0]],
  ['since:1h', [5, 4]],
  ['since:1h foo', [4]],
  ['since:2019-12-31 to:bob', [1, 0]],
])('%s', (query, expected) => {
  expect(searchMessages(store, query, 10).map((seq) => seq - 1)).toEqual(expected);
});

test('any text is a valid query', () => {
  const piece = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 4 }),
    fc.constantFrom(...'"*():^-+ \0', 'from:', 'since:', 'NEAR(', '9e99d'),
  );
  const isAnswered = (pieces) => Array.isArray(searchMessages(store, pieces.join(''), 10));
  fc.assert(fc.property(fc.array(piece), isAnswered), { seed: 1, numRuns: 500 });
});
