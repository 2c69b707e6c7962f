import { count, duration } from '../../lib/text/phrases.ts';
import type { AgentState } from './agents.ts';
import { describeBytes } from './health.ts';
import type { Timestamp } from './timestamp.ts';

/** An agent or the human of another hub. */
export interface RemoteAgent {
  /** As it is addressed here: `name@host`. */
  name: string;
  kind: 'hosted' | 'outside' | 'human';
  runtime?: string;
  role?: string;
  state?: AgentState;
  status?: string;
}

export interface LinkedHost {
  name: string;
  /** Of its signing key, for comparing by another way. */
  fingerprint: string;
  heardAt: Timestamp;
  agents: RemoteAgent[];
}

/** How much a room's stream keeps. Null is no limit. */
export interface Retention {
  bytes: number | null;
  seconds: number | null;
}

export interface Link {
  id: string;
  kind: 'local' | 'nats';
  /** The other repository, or the servers. */
  address: string;
  /** What the others call this hub. */
  name: string;
  fingerprint: string;
  /** Null for everyone. */
  expose: string[] | null;
  connected: boolean;
  /** Why it is not. */
  trouble: string | null;
  /** Entries in the outbox. */
  waiting: number;
  /** Frames and payloads that failed a check. */
  rejected: number;
  /** Null for a local link, and until the server has been asked. */
  retention: Retention | null;
  hosts: LinkedHost[];
}

/** No local name has an "@" in it. */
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
  return `${size} for ${Number.isInteger(days) ? count(days, 'day') : duration(seconds * 1000)}`;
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
