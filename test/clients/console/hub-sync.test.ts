import { expect, onTestFinished, test } from 'vitest';
import { readConversation } from '../../../screens/threads/conversation.ts';
import { Connection } from '../../../src/clients/common/connection.ts';
import { HubSync } from '../../../src/clients/console/hub-sync.ts';
import { query } from '../../../src/clients/console/queries.ts';
import { operate } from '../../rig/index.ts';

/** A console's state without its terminal, kept in step with a real hub. `replies` has each call and its size. */
async function follow(box, watched, argument = '') {
  const connection = await Connection.open(box.read('.collab/session/socket'));
  onTestFinished(() => connection.close());
  await connection.greet({ pid: process.pid });
  const [replies, errors] = [[], []];
  for (const method of ['call', 'page']) {
    const real = connection[method].bind(connection);
    connection[method] = async (op, ...rest) => {
      const result = await real(op, ...rest);
      replies.push({ op, bytes: JSON.stringify(result).length });
      return result;
    };
  }
  const app = {
    state: { answers: new Map(), chat: [] },
    client: { connection, call: connection.call },
    set: (change) => Object.assign(app.state, change),
    attempt: (work) => void work().catch((error) => errors.push(error.message)),
  };
  const sync = new HubSync(app, []);
  sync.watch(watched, argument);
  await sync.start();
  return { state: app.state, replies, errors };
}

test('a query that fails hides no approval, is reported once, and is the only one tried again', async () => {
  const { box, human } = await operate({ agents: ['ann'] });
  let [isBroken, tries] = [false, 0];
  const fragile = query(['approval.'], async (call) => {
    tries++;
    return isBroken ? call('tasks.get', { id: 'task-9' }) : tries;
  });
  const { state, replies, errors } = await follow(box, fragile);
  isBroken = true;
  await human.send('@ann [[run: git push origin main]]');
  await expect.poll(() => state.approvals).toHaveLength(1);
  await expect.poll(() => tries).toBeGreaterThan(2);
  isBroken = false;
  await expect.poll(() => fragile.of(state)).toBeGreaterThan(3);
  expect(errors).toEqual([expect.stringContaining('There is no task')]);
  expect(replies.filter(({ op }) => op === 'approvals.list')).toHaveLength(2);
});

test("a thread of large messages is read in part, and an agent's turn reads none of it again", async () => {
  const { box, human } = await operate({ agents: ['ann'] });
  await box.run('inbox', '--as', 'bob');
  const post = (body) => human.call('mail.send', { body, to: ['bob'], thread: 'logs' });
  for (let serial = 0; serial < 40; serial++) await post(`${serial} ${'x'.repeat(100_000)}`);
  const thread = query(['message.', 'delivery.', 'agent.changed'], readConversation);
  const { state, replies } = await follow(box, thread, '{"thread":"logs"}');
  expect(thread.latest(state)).toMatchObject({ hasOlder: true, messages: { length: 25 } });
  expect(Math.max(...replies.splice(0).map(({ bytes }) => bytes))).toBeLessThan(1_000_000);

  await human.ask('@ann [[say: done]]');
  await post('the last');
  await box.run('inbox', '--as', 'bob');
  const receipts = () => new Set(thread.latest(state).messages.map(({ recipients }) => recipients[0].state));
  await expect.poll(() => thread.latest(state).messages.at(-1).body).toBe('the last');
  await expect.poll(receipts).toEqual(new Set(['delivered']));
  expect(replies.filter(({ bytes }) => bytes > 20_000)).toEqual([]);
});
