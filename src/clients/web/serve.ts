import { once } from 'node:events';
import { createServer } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { networkInterfaces } from 'node:os';
import type { RepositoryLocation } from '../../api/location/repository.ts';
import { ColabError, messageOf, systemCodeOf } from '../../lib/errors.ts';
import { hostnameOf } from './guards.ts';
import { HttpRouter } from './router.ts';
import { newToken } from './tokens.ts';

const WILDCARDS = ['0.0.0.0', '[::]'];
const SWEEP_MS = 1000;
const MAX_CONNECTIONS = 512;

export interface WebAddress {
  /** The page's URL. The operator's token is in the fragment, which a browser never sends to a server. */
  url: string;
  origin: string;
  token: string;
}

/** Listens until the process ends. The operator's token is new each time, and is kept nowhere. */
export async function serveWeb(
  location: RepositoryLocation,
  host: string,
  port: number,
  allowedHosts: string[],
): Promise<WebAddress> {
  const hostname = parseHostname(host, '--host');
  const isWildcard = WILDCARDS.includes(hostname);
  const addresses = isWildcard ? interfaceAddresses() : [host];
  const names = [...addresses, ...allowedHosts].map((name) => parseHostname(name, '--allow-host'));
  const { token, hash } = newToken();
  const router = new HttpRouter(location, { hash }, names);
  const server = createServer({ headersTimeout: 10_000, requestTimeout: 60_000 }, router.handle);
  server.maxConnections = MAX_CONNECTIONS;
  await once(server.listen(port, host), 'listening').catch((error: unknown) => {
    if (systemCodeOf(error) === 'EADDRINUSE')
      throw new ColabError(`Port ${port} is in use. Choose another with --port.`);
    throw new ColabError(`Cannot listen on ${host}, port ${port}: ${messageOf(error)}`);
  });
  setInterval(() => router.sweep(), SWEEP_MS).unref();
  const origin = `http://${isWildcard ? '127.0.0.1' : hostname}:${(server.address() as AddressInfo).port}`;
  return { url: `${origin}/#token=${token}`, origin, token };
}

function interfaceAddresses(): string[] {
  return Object.values(networkInterfaces()).flatMap((each = []) => each.map(({ address }) => address));
}

function parseHostname(host: string, flag: string): string {
  const name = hostnameOf(isIPv6(host) ? `[${host}]` : host);
  if (!name) throw new ColabError(`${flag} must be a host's name or address, got "${host}".`, 'usage');
  return name;
}
