import { randomUUID } from 'node:crypto';
import { finished } from 'node:stream';
import { StreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/streamableHttp.js';
import { isInitializeRequest } from '@modelcontextprotocol/sdk/types.js';
import type { RepositoryLocation } from '../../../api/location/repository.ts';
import { createMcpServer } from '../../mcp/server.ts';
import { reconnectingClientFor } from '../connect.ts';
import { type AuthenticatedRequest, HttpError, readJson, requireAgent, requireMethod } from '../http.ts';
import type { Bearer } from '../tokens.ts';

const MAX_SESSIONS_PER_TOKEN = 8;

interface Session {
  hash: string;
  transport: StreamableHTTPServerTransport;
}

/** MCP over Streamable HTTP. A session belongs to the token that began it. */
export class McpSessions {
  /** The least recently used first. */
  readonly #sessions = new Map<string, Session>();

  constructor(private readonly location: RepositoryLocation) {}

  async serve({ request, response, bearer }: AuthenticatedRequest): Promise<void> {
    requireMethod(request, 'GET', 'POST', 'DELETE');
    requireAgent(bearer);
    const body = request.method === 'POST' ? await readJson(request) : undefined;
    const id = request.headers['mcp-session-id'];
    const { transport } = typeof id === 'string' ? this.#resume(id, bearer) : await this.#begin(body, bearer);
    // Cancel the call if its client disconnects, or a wait for mail would take the next message and lose it.
    finished(response, (error) => {
      if (!error || typeof body !== 'object' || body === null || !('id' in body && 'method' in body)) return;
      transport.onmessage?.({ jsonrpc: '2.0', method: 'notifications/cancelled', params: { requestId: body.id } });
    });
    await transport.handleRequest(request, response, body);
    if (transport.sessionId === undefined) await transport.close();
  }

  /** Closes the sessions of every token whose hash is not listed. */
  keepOnly(hashes: string[]): void {
    for (const { hash, transport } of this.#sessions.values()) if (!hashes.includes(hash)) void transport.close();
  }

  #resume(id: string, { hash }: Bearer): Session {
    const session = this.#sessions.get(id);
    if (session?.hash !== hash) throw new HttpError(404, 'There is no such session. Initialize a new one.');
    this.#sessions.delete(id);
    this.#sessions.set(id, session);
    return session;
  }

  async #begin(body: unknown, { agent, hash }: Bearer): Promise<Session> {
    if (!isInitializeRequest(body)) throw new HttpError(400, 'Initialize first, then send the Mcp-Session-Id header.');
    const client = reconnectingClientFor(this.location, agent);
    await client.get();
    const transport = new StreamableHTTPServerTransport({
      sessionIdGenerator: randomUUID,
      onsessioninitialized: (id) => this.#register(id, { hash, transport }),
    });
    const server = createMcpServer(client);
    server.onclose = () => {
      this.#sessions.delete(transport.sessionId ?? '');
      client.close();
    };
    await server.connect(transport);
    return { hash, transport };
  }

  /** Editors seldom end their sessions, so at the limit the least recently used is closed, and the new one is kept. */
  #register(id: string, session: Session): void {
    this.#sessions.set(id, session);
    const ofToken = [...this.#sessions.values()].filter(({ hash }) => hash === session.hash);
    for (const { transport } of ofToken.slice(0, -MAX_SESSIONS_PER_TOKEN)) void transport.close();
  }
}
