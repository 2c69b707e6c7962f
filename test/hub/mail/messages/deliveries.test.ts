import Database from 'better-sqlite3';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { Deliveries } from '../../../../src/hub/mail/messages/deliveries.ts';
import { Messages } from '../../../../src/hub/mail/messages/messages.ts';
import { Threads } from '../../../../src/hub/mail/messages/threads.ts';
import { MAX_QUEUE_LENGTH, SendLimits } from '../../../../src/hub/mail/routing/send-limits.ts';
import { MIGRATIONS } from '../../../../src/hub/store/migrations.ts';
import { Store } from '../../../../src/hub/store/store.ts';

const store = new Store(new Database(':memory:').exec(MIGRATIONS.join('')));
afterAll(() => store.close());
const deliveries = new Deliveries(store, () => 'waiting');
const messages = new Messages(store, deliveries, new Threads(store));
const post = (name) =>
  messages.post({ kind: 'message', from: 'human', thread: 'chat', chain: '', body: 'x', recipients: [{ name }] });

test('whatever is tried, a message is typed again only after it has failed, and never once it has arrived', () => {
  const stage = fc.constantFrom('queued', 'parked', 'paused', 'typing', 'delivered', 'answered', 'failed', 'cancelled');
  const property = fc.property(fc.array(stage, { maxLength: 30, size: 'max' }), (attempts) => {
    const delivery = deliveries.find(post('ann'), 'ann');
    const path = attempts.filter((next) => deliveries.move(delivery, next));
    const story = `${path.join(' ')} `;
    expect(story).not.toMatch(/typing (?!delivered|failed|$)/);
    expect(story).not.toMatch(/delivered (?!delivered|answered|$)|(answered|cancelled) ./);
    expect(deliveries.stageOf(delivery)).toBe(path.at(-1) ?? 'queued');
    expect(['queued', 'delivered', 'answered', 'failed']).toContain(deliveries.receiptsFor(delivery.message)[0].state);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('a full queue refuses more mail until some of it is read', () => {
  const fill = `WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${MAX_QUEUE_LENGTH - 1})
    INSERT INTO deliveries (message, recipient, stage, cc, owed) SELECT i, 'bob', 'queued', 0, 0 FROM n`;
  store.run('PRAGMA foreign_keys = OFF');
  store.run(fill);
  const sendLimits = new SendLimits(deliveries, { current: { maxMessagesPerMinute: 0 } });
  sendLimits.checkAndCount('ann', ['bob']);
  const last = deliveries.find(post('bob'), 'bob');
  expect(() => sendLimits.checkAndCount('ann', ['bob'])).toThrow(`bob has ${MAX_QUEUE_LENGTH} unread`);
  deliveries.move(last, 'delivered');
  expect(() => sendLimits.checkAndCount('ann', ['bob'])).not.toThrow();
});
