import { formatRoughDuration, pluralize } from '../../lib/text/phrases.ts';
import type { AgentState } from './agents.ts';
import { describeBytes } from './health.ts';
import type { Timestamp } from './timestamp.ts';

/** An agent or the human of another hub. */
export interface RemoteAgent {
  /** Its address on this hub: `name@host`. */
  name: string;
  kind: 'hosted' | 'outside' | 'human';
  runtime?: string;
  role?: string;
  state?: AgentState;
  status?: string;
}

/** Another hub that a link reaches. */
export interface LinkedHost {
  name: string;
  /** The fingerprint of the host's signing key, for users to compare outside colab. */
  fingerprint: string;
  heardAt: Timestamp;
  agents: RemoteAgent[];
}

/** How much history the NATS stream of a link's room keeps. Null means no limit. */
export interface Retention {
  bytes: number | null;
  seconds: number | null;
}

/** A connection to another repository's hub on this machine, or to a room of hubs on a NATS server. */
export interface Link {
  id: string;
  kind: 'local' | 'nats';
  /** The other repository's path, or the NATS servers. */
  address: string;
  /** This hub's host name, as the other hubs know it. */
  name: string;
  fingerprint: string;
  /** The local agents that the other hubs can see and mail. Null means all of them. */
  expose: string[] | null;
  connected: boolean;
  /** Why the link is not connected. */
  trouble: string | null;
  /** How many entries wait in the outbox. */
  waiting: number;
  /** How many incoming frames and payloads failed a check. */
  rejected: number;
  /** Null for a local link, and until the server has been asked. */
  retention: Retention | null;
  hosts: LinkedHost[];
}

/** Whether a name belongs to a linked hub. No local name has an "@" in it. */
export function isRemote(name: string | null): name is `${string}@${string}` {
  return name?.includes('@') ?? false;
}

export function splitAddress(address: string): { name: string; host: string } {
  const at = address.indexOf('@');
  return at < 0 ? { name: address, host: '' } : { name: address.slice(0, at), host: address.slice(at + 1) };
}

export function remoteAgentsOf(links: Link[]): RemoteAgent[] {
  return links.flatMap(({ hosts }) => hosts.flatMap(({ agents }) => agents));
}

export function describeRetention({ bytes, seconds }: Retention): string {
  const size = bytes === null ? 'everything' : `the latest ${describeBytes(bytes).replace('.0', '')}`;
  if (seconds === null) return bytes === null ? 'everything, with no limit' : size;
  const days = seconds / 86_400;
  return `${size} for ${Number.isInteger(days) ? pluralize(days, 'day') : formatRoughDuration(seconds * 1000)}`;
}

export function describeLinkHealth({ connected, trouble, waiting, rejected }: Link): string {
  return [
    connected ? 'connected' : `down: ${trouble ?? 'connecting'}`,
    waiting > 0 && `${waiting} in the outbox`,
    rejected > 0 && `${rejected} rejected`,
  ]
    .filter(Boolean)
    .join(', ');
}
