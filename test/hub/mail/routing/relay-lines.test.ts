import { expect, test } from 'vitest';
import { relayedParts } from '../../../../src/hub/mail/routing/relay-lines.ts';

// Each part is shown as its names, then its text.
test.each([
  ['Done.\n@Codex review it\nThanks.', ['codex|@Codex review it']],
  ['@a @b go\r\n@c stop', ['a b|@a @b go', 'c|@c stop']],
  ['**@a**: go', ['a|**@a**: go']],
  ['1. @a one\n2. @b two\n3. three', ['a|1. @a one', 'b|2. @b two']],
  ['@a do:\n\n- one\n- two\n\nBye.', ['a|@a do:\n\n- one\n- two']],
  ['@a run\n```\n@b\n\nx\n```\nBye.', ['a|@a run\n```\n@b\n\nx\n```']],
  ['@a\nreview it\nsoon\n\nBye.', ['a|@a\nreview it\nsoon']],
  ['@a do:\n- @a one\n- @b two', ['a|@a do:\n- @a one\n- @b two', 'b|- @b two']],
  ['I asked @a already.', []],
  ["@a's patch is fine.", []],
  ['> @a said so', []],
  ['`@a` is its name', []],
  ['```\n@a\n```\n\n    @b', []],
  ['@scope/package is new\n@src/a.ts too', []],
])('%j', (answer, parts) => {
  expect(relayedParts(answer).map(({ names, text }) => `${names.join(' ')}|${text}`)).toEqual(parts);
});
