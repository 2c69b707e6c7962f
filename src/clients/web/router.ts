import type { IncomingMessage, ServerResponse } from 'node:http';
import type { RepositoryLocation } from '../../api/location/repository.ts';
import type { ReconnectingClient } from '../common/reconnecting-client.ts';
import { reconnectingClientFor } from './connect.ts';
import { authenticate, checkHostAndOrigin, SECURITY_HEADERS } from './guards.ts';
import { type AuthenticatedRequest, HttpError, requireMethod, sendError } from './http.ts';
import { OpenResponses } from './open-responses.ts';
import { ASSETS } from './routes/assets.ts';
import { serveEvents } from './routes/events.ts';
import { serveIncomingWebhook } from './routes/incoming-webhooks.ts';
import { McpSessions } from './routes/mcp.ts';
import { serveRest } from './routes/rest.ts';
import { AgentTokens, type Bearer } from './tokens.ts';

export class HttpRouter {
  readonly #clientsByTokenHash = new Map<string, ReconnectingClient>();
  readonly #responses = new OpenResponses();
  readonly #sessions: McpSessions;
  readonly #tokens: AgentTokens;

  constructor(
    private readonly location: RepositoryLocation,
    private readonly operator: Bearer,
    private readonly hostnames: string[],
  ) {
    this.#sessions = new McpSessions(location);
    this.#tokens = new AgentTokens(location.root);
  }

  readonly handle = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    try {
      response.setHeaders(SECURITY_HEADERS);
      checkHostAndOrigin(request, this.hostnames);
      if (!request.url?.startsWith('/')) throw new HttpError(400, 'Ask for a path.');
      const url = new URL(`http://localhost${request.url}`);
      const asset = ASSETS.get(url.pathname);
      if (!asset) return await this.#route({ request, response, url, bearer: authenticate(request, this.#bearers()) });
      requireMethod(request, 'GET', 'HEAD');
      response.writeHead(200, { 'Content-Type': `${asset.type}; charset=utf-8` }).end(asset.text);
    } catch (error) {
      sendError(response, error);
    }
  };

  /** Ends whatever a revoked token left open, and drops stuck readers. */
  sweep(): void {
    const hashes = this.#bearers().map(({ hash }) => hash);
    this.#responses.sweep(hashes);
    this.#sessions.keepOnly(hashes);
    for (const [hash, client] of this.#clientsByTokenHash) {
      if (hashes.includes(hash)) continue;
      client.close();
      this.#clientsByTokenHash.delete(hash);
    }
  }

  #route(authenticated: AuthenticatedRequest): Promise<void> {
    const { pathname } = authenticated.url;
    if (authenticated.bearer.hooksOnly && !pathname.startsWith('/hooks/'))
      throw new HttpError(403, 'This token may only post to /hooks/CHANNEL.');
    this.#responses.add(authenticated);
    if (pathname === '/mcp') return this.#sessions.serve(authenticated);
    if (pathname === '/api/events') return serveEvents(authenticated, this.location);
    const [, area, rest = ''] = /^\/(api|hooks)(?:\/(.*))?$/.exec(pathname) ?? [];
    if (!area) throw new HttpError(404, `There is nothing at ${pathname}.`);
    return (area === 'api' ? serveRest : serveIncomingWebhook)(
      authenticated,
      rest,
      this.#clientFor(authenticated.bearer),
    );
  }

  #bearers(): Bearer[] {
    return [this.operator, ...this.#tokens.list()];
  }

  #clientFor({ agent, hash }: Bearer): ReconnectingClient {
    const client = this.#clientsByTokenHash.get(hash) ?? reconnectingClientFor(this.location, agent);
    this.#clientsByTokenHash.set(hash, client);
    return client;
  }
}
