import { expect, test } from 'vitest';
import { redact } from '../../../src/lib/text/redact.ts';

const random = (length) => 'aB3dE6gH9k'.repeat(20).slice(0, length);
const fence = (word) => `-----${word} RSA PRIVATE ${'KEY'}-----`;

test.each([
  ...['sk-', 'sk-ant-api03-', 'sk_live_', 'ghp_', 'github_pat_', 'glpat-', 'xoxb-', 'AIza', 'npm_', 'hf_'].map(
    (prefix) => ['use ', prefix + random(40), ' now'],
  ),
  ['', `AKIA${'A1'.repeat(8)}`, ''],
  ['"a\\n', `ghp_${random(36)}`, '"'],
  ['', `eyJ${random(20)}.${random(30)}.${random(30)}`, ''],
  ['a\n', `${fence('BEGIN')}\n${random(64)}\n${fence('END')}`, '\nb'],
  ['a\n', `${fence('BEGIN')}\n${random(64)}`, '\nand so on'],
  ['postgres://me:', `p@${random(6)}`, '@db/app'],
  ['-H "Authorization: Bearer ', random(12), '"'],
  ['DB_PASSWORD=', 'letmein', '\n'],
  ['OPENAI_API_KEY=', `sk-${random(40)}`, ''],
  ['{"apiKey": "', random(16), '"}'],
  ['{\\"password\\":\\"', random(8), '\\"}'],
  ['aws_secret_access_key = ', random(40), ''],
  ['/x?access_token=', random(20), '&page=2'],
])('hides a secret after %j (%#)', (before, secret, after) => {
  const text = `${before}[redacted]${after}`;
  expect(redact(before + secret + after)).toEqual({ text, secrets: 1 });
  expect(redact(text)).toEqual({ text, secrets: 0 });
});

test.each([
  'commit 3f786850e387550fdab836ed7e6dc881de23001b in task-12345678901234567890123',
  'const token = await readToken(v2); password: string; max_tokens=4096',
  'const apiKey = process.env.API_KEY_V2, secret = config.secret1',
  'TOKEN=$GITHUB_TOKEN https://me:$PASSWORD@host http://localhost:3000/a@b',
  "{ token: 'identifier', credentials: 'include' } if (password === other1) {}",
])('leaves %j alone', (text) => expect(redact(text)).toEqual({ text, secrets: 0 }));

test.each(['eyJ', 'eyJ-', 'sk-', '://a:', 'token=', 'token="', fence('BEGIN'), 'a', ' '])(
  'finishes on a megabyte of %j',
  (piece) => expect(redact(piece.repeat(1e6 / piece.length)).secrets).toBeLessThanOrEqual(1),
);
