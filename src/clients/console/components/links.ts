import {
  describeLinkHealth,
  describeRetention,
  type Link,
  type RemoteAgent,
  remoteAgentsOf,
} from '../../../api/records/links.ts';
import { query } from '../queries.ts';
import type { State } from '../state.ts';
import { alignLeftAndRight, type Line, span } from '../text/spans.ts';
import { nameLabel } from './agent-labels.ts';
import { type Fact, factLines } from './facts.tsx';

/** A link, or an agent that is reached over it. */
export interface LinkRow {
  name: string;
  link: Link;
  agent?: RemoteAgent;
}

export const links = query(['link.'], (call) => call('links.list', {}));

export function linkRows(state: State): LinkRow[] {
  return (links.of(state) ?? []).flatMap((link) => [
    { name: `link ${link.id}`, link },
    ...remoteAgentsOf([link]).map((agent) => ({ name: agent.name, link, agent })),
  ]);
}

export function linkLine({ link, agent }: LinkRow, state: State, width: number): Line {
  const { muted, success, warning } = state.theme;
  if (agent) {
    const left = [span('  '), nameLabel(agent.name, state), span(` ${agent.role ?? ''}`, { fg: muted })];
    return alignLeftAndRight(
      left,
      [span(link.connected ? `remote, ${agent.state ?? agent.kind}` : 'remote', { fg: muted })],
      width,
    );
  }
  const hosts = link.hosts.map(({ name }) => name).join(', ') || 'nobody yet';
  const health = link.connected ? span('● connected', { fg: success }) : span('× down', { fg: warning });
  return alignLeftAndRight([span(`link to ${hosts}`)], [health], width);
}

export function linkDetail({ link, agent }: LinkRow, state: State, width: number): Line[] {
  const facts: Fact[] = [
    ['State', agent && (agent.state ?? agent.kind)],
    ['It says', agent?.status],
    ['Role', agent?.role],
    ['Runtime', agent?.runtime],
    ['Link', describeLinkHealth(link)],
    ['Through', link.address],
    ['Keeps', link.retention ? describeRetention(link.retention) : undefined],
    ['Known as', link.name],
    ['Exposes', link.expose ? link.expose.join(', ') || 'nobody' : 'everyone'],
  ];
  return factLines(facts, state, width);
}
