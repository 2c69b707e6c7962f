import { join } from 'node:path';
import Database from 'better-sqlite3';
import { afterAll, beforeAll, beforeEach, expect } from 'vitest';
import { UsageTracker } from '../../src/hub/agents/usage/tracker.ts';
import { Store } from '../../src/hub/store/store.ts';
import { Operator } from '../rig/operator.ts';
import { type Cli, type RealOptions, RealSandbox } from '../rig/real.ts';
import { DIST } from '../rig/sandbox.ts';

/** The settings of `peer`, a scripted agent beside the real one. */
export const PEER = `[agents.peer]\nruntime = "claude"\ncommand = ${JSON.stringify([process.execPath, join(DIST, 'scripted-agent.js')])}\n`;

/** One hub with one CLI for all the tests of a suite, since a CLI takes seconds to start. */
export function sharedHub(cli: Cli, options: RealOptions & { prepare?: (box: RealSandbox) => unknown } = {}) {
  const hub = {} as { box: RealSandbox; human: Operator };
  beforeAll(async () => {
    hub.box = await RealSandbox.open({ clis: [cli], ...options });
    await options.prepare?.(hub.box);
    await hub.box.run('up');
    hub.human = await Operator.join(hub.box);
  });
  afterAll(() => hub.box.close());
  beforeEach(async ({ task }) => {
    await hub.human
      .agent(cli)
      .toMatchObject({ state: 'idle', guarded: true })
      .catch(async (error) => {
        console.log(await hub.human.screen(cli));
        throw error;
      });
    return async () => {
      if (task.result?.state !== 'fail') return;
      console.log(await hub.human.screen(cli), hub.box.read('.collab/session/hub.log'));
      // Keeps one failure from causing the next.
      await hub.box.run('send', '/cancel');
      await hub.box.run('restart', cli);
    };
  });
  return hub;
}

/** The usage that the hub has recorded for an agent. */
export function usageOf(box: RealSandbox, agent: string) {
  const store = new Store(new Database(box.path('.collab/session/colab.db'), { readonly: true }));
  try {
    return new UsageTracker(store).total({ agent });
  } finally {
    store.close();
  }
}

/** After `keys` have brought up `shown`, a message waits for that `reason`, and arrives after `undo`. */
export async function expectMailToWait(human: Operator, cli: Cli, { keys, shown, undo, reason }) {
  await human.type(cli, keys);
  await human.sees(cli, shown);
  const id = await human.send(`@${cli} [[say: after]]`);
  await human.receipt(id).toMatchObject({ state: 'queued', reason: expect.stringMatching(reason) });
  await human.type(cli, undo);
  expect(await human.answerTo(id)).toBe('after');
}
