import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { debug, logFault } from '../../../lib/system/log.ts';
import type { Services } from '../services.ts';
import { handleHook } from './handle-hook.ts';
import { readHookBody } from './read-body.ts';

/** Takes `POST /gate/LAUNCH` and `POST /report/LAUNCH`. To a gate hook, any status but 200 is a denial. */
export function createHookServer(services: Services): Server {
  return createServer({ requestTimeout: 0 }, (request, response) => {
    respond(services, request, response).catch((error) => {
      logFault(error);
      response.writeHead(500).end();
    });
  });
}

async function respond(services: Services, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const hookClosed = new AbortController();
  response.on('close', () => response.writableEnded || hookClosed.abort());
  const [, kind, launch] = request.url?.split('/') ?? [];
  const agent = services.roster.all().find((candidate) => candidate.launch.id === launch);
  const body = await readHookBody(request, kind === 'gate');
  debug('hook', { agent: agent?.name, ...body });
  if ('refusal' in body) {
    response.writeHead(body.refusal, { Connection: 'close' }).end();
    return;
  }
  const { payload } = body;
  if (!agent?.runtime || agent.state === 'exited') {
    response.writeHead(403).end();
    return;
  }
  // `colab doctor` sends this probe to test that hooks reach the hub. It must not count as a hook that the CLI ran.
  if (typeof payload === 'object' && payload !== null && 'colab_probe' in payload) {
    response.end(JSON.stringify(payload));
    return;
  }
  const event = agent.runtime.hooks.parse(payload);
  if (kind === 'gate' && event.type !== 'before-tool')
    throw new Error(`A gate hook of ${agent.name} named no tool call.`);
  const output = await handleHook(services, {
    agent,
    hooks: agent.runtime.hooks,
    event,
    payload,
    hookClosed: hookClosed.signal,
  });
  response.end(output && JSON.stringify(output));
}
