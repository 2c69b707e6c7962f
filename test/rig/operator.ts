import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { sessionPath } from '../../src/api/location/paths.ts';
import { Connection } from '../../src/clients/common/connection.ts';
import type { Sandbox } from './sandbox.ts';

const PASTE_SETTLES_MS = 500;

/**
 * Acts as the human on a running hub, without a console. It polls over the socket, since running a subcommand for each
 * check would be slow.
 */
export class Operator {
  readonly #screens = new Map<string, string[]>();
  readonly call: Connection['call'];

  static async join(box: Sandbox) {
    const connection = await Connection.open(box.read(sessionPath(box.repo, 'socket')) ?? '');
    if (!connection) throw new Error('The hub is not running.');
    await connection.greet({ pid: process.pid });
    return new Operator(box, connection);
  }

  private constructor(
    readonly box: Sandbox,
    connection: Connection,
  ) {
    this.call = connection.call.bind(connection);
    connection.onFrame = ({ agent, rows }) => {
      const lines = this.#screens.get(agent) ?? [];
      for (const [index, runs] of rows) lines[index] = runs.map(([, text]) => text).join('');
      this.#screens.set(agent, lines);
    };
  }

  /** Resolves to the message's id. */
  async send(text: string): Promise<string> {
    return (await this.box.json('send', text)).id;
  }

  /** Sends a message, and resolves to the text of its answer. */
  async ask(text: string) {
    return this.answerTo(await this.send(text));
  }

  async answerTo(id: string) {
    await this.receipt(id).toMatchObject({ state: 'answered' });
    return (await this.messages()).find(({ replyTo }) => replyTo === id)?.body;
  }

  messages() {
    return this.call('mail.list', { limit: 500 });
  }

  /** The prompts that an agent's hook has confirmed. */
  async prompts(name: string) {
    const entries = await this.call('agents.transcript', { name });
    return entries.flatMap(({ kind, text }) => (kind === 'prompt' ? text : []));
  }

  /** A polling assertion on the first recipient's receipt. */
  receipt(id: string) {
    return expect.poll(async () => (await this.call('mail.list', { ids: [id] }))[0].recipients[0]);
  }

  /** A polling assertion on an agent. */
  agent(name: string) {
    return expect.poll(async () => (await this.call('agents.list', {})).find((agent) => agent.name === name));
  }

  /** A polling assertion on what needs the human. */
  needs() {
    return expect.poll(() => this.call('hub.needs', {}));
  }

  /** A polling assertion on who is credited with a file: `ann`, or `ann?` where that is uncertain. */
  authorsOf(path: string) {
    return expect.poll(async () =>
      (await this.call('diffs.list', {})).flatMap(({ agent, files }) =>
        files.flatMap((file) => (file.path === path ? `${agent}${file.uncertain ? '?' : ''}` : [])),
      ),
    );
  }

  /** The texts that answer a message. */
  async repliesTo(id: string) {
    return (await this.messages()).flatMap(({ replyTo, body }) => (replyTo === id ? body : []));
  }

  /** Types a line in an agent's pane, and submits it once the pane shows it. */
  async submit(agent: string, line: string, key = '\r') {
    await this.type(agent, `\x1b[200~${line}\x1b[201~`);
    await this.sees(agent, line.slice(-20));
    // Gemini reads an Enter that comes right after a paste as a line break.
    await sleep(PASTE_SETTLES_MS);
    await this.type(agent, key);
  }

  approvals() {
    return expect.poll(() => this.call('approvals.list', {}));
  }

  /** Waits for exactly one call to be held. */
  async held() {
    await this.approvals().toHaveLength(1);
    return (await this.box.json('approvals'))[0];
  }

  type(agent: string, data: string) {
    return this.call('panes.input', { agent, data });
  }

  async screen(agent: string) {
    await this.call('panes.show', { panes: [] });
    this.#screens.delete(agent);
    await this.call('panes.show', { panes: [{ agent, width: 120, height: 40 }] });
    return (this.#screens.get(agent) ?? []).map((line) => line.trimEnd()).join('\n');
  }

  sees(agent: string, text: string) {
    return expect.poll(() => this.screen(agent)).toContain(text);
  }
}
