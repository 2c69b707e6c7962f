import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { anthropic } from './anthropic.ts';
import type { Api } from './api.ts';
import { google } from './google.ts';
import { openai } from './openai.ts';
import { opencode } from './opencode.ts';
import { type Outage, refusalFor } from './outages.ts';
import { type Entry, nextStep, type Step } from './script.ts';

const APIS: Api[] = [anthropic, openai, google, opencode];

export interface ModelRequest {
  cli: string;
  instructions: string;
  history: Entry[];
  /** The names of the tools that the CLI offered. */
  tools: string[];
  step: Step;
}

/** A model on loopback that follows the script in its prompt, and records each request. */
export class ScriptedModel {
  readonly requests: ModelRequest[] = [];
  /** The hosts that a CLI tried to reach with this server as its proxy. Every such request is refused. */
  readonly refused: string[] = [];
  /** How many requests were answered. Those that failed or were interrupted do not count. */
  answers = 0;
  /** Outages by CLI. While a CLI has an entry, each of its requests is refused. */
  readonly outages = new Map<string, Outage>();
  readonly #server = createServer((request, response) =>
    this.#handle(request, response).catch((error) => sendError(response, 400, `scripted model: ${error.message}`)),
  );
  #serial = 0;

  /** With `ask`, Codex's commands ask to leave its sandbox, so that it prompts for them as the other CLIs do. */
  constructor(private readonly ask = false) {}

  async listen() {
    this.#server.on('connect', ({ url = '' }, socket) => {
      this.refused.push(url);
      socket.destroy();
    });
    await once(this.#server.listen(0, '127.0.0.1'), 'listening');
    return this;
  }

  get url() {
    return `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}`;
  }

  latest(cli: string) {
    return this.requests.findLast((request) => request.cli === cli);
  }

  /** The texts of one kind in a CLI's conversation so far. */
  heard(cli: string, kind: Entry['kind']) {
    return this.latest(cli)?.history.flatMap((entry) => (entry.kind === kind ? entry.text : [])) ?? [];
  }

  async close() {
    this.#server.close().closeAllConnections();
    await once(this.#server, 'close');
  }

  async #handle(request: IncomingMessage, response: ServerResponse) {
    const { url = '', method } = request;
    if (!url.startsWith('/')) this.refused.push(url);
    const raw = await text(request);
    if (/count_?tokens/i.test(url)) return send(response, { input_tokens: 100, totalTokens: 100 });
    const api = APIS.find(({ path }) => path.test(url));
    if (!api || method !== 'POST') return sendError(response, 404, 'not found');

    const body = JSON.parse(raw);
    const serial = ++this.#serial;
    if (api.isAside(body)) return send(response, api.encode({ serial, text: '{"title":"Test"}' }, body, url));
    const history = api.history(body);
    const step = nextStep(history);
    this.requests.push({
      cli: api.cli,
      instructions: api.instructions(body),
      history,
      tools: api.offeredTools(body),
      step,
    });
    const outage = this.outages.get(api.cli);
    if (outage) {
      const { status, headers, body: refusal } = refusalFor(api.cli, outage);
      response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(refusal));
      return;
    }
    await sleep(step.delayMs, undefined, { ref: false });
    if (step.verb === 'fail') return sendError(response, Number(step.argument), 'scripted failure');
    if (response.destroyed) return;
    this.answers++;
    const parts = [step, ...(step.alongside ?? [])].map((each) => this.#perform(api, each));
    const calls = parts.flatMap(({ call }) => call ?? []);
    send(response, api.encode({ serial, text: parts[0].text, calls }, body, url));
  }

  #perform(api: Api, { verb, argument, remark }: Step) {
    const [, word, rest] = /^(\S*)\s*(.*)$/s.exec(argument) ?? [];
    if (verb === 'run') return { text: remark, call: api.run(argument, this.ask) };
    if (verb === 'write') return { text: remark, call: api.write(word, `${rest}\n`) };
    if (verb === 'mcp') return { text: remark, call: api.mcp(word, JSON.parse(rest || '{}')) };
    if (verb === 'tool') return { text: remark, call: api.tool(word, JSON.parse(rest)) };
    return { text: argument };
  }
}

function send(response: ServerResponse, body: object | Array<{ type?: string }>, status = 200) {
  if (!Array.isArray(body)) {
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
    return;
  }
  const events = body.map((event) => `${event.type ? `event: ${event.type}\n` : ''}data: ${JSON.stringify(event)}\n\n`);
  response.writeHead(status, { 'content-type': 'text/event-stream' }).end(events.join(''));
}

function sendError(response: ServerResponse, status: number, message: string) {
  send(response, { type: 'error', error: { type: 'invalid_request_error', message } }, status);
}
