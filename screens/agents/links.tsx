import type { ReactNode } from 'react';
import {
  describeLinkHealth,
  describeRetention,
  type Link,
  type RemoteAgent,
  remoteAgentsOf,
} from '../../src/api/records/links.ts';
import { Detail, Facts, Row } from '../kit/components.ts';
import { useAppearance } from '../kit/hooks.ts';
import { nameLabel, span } from '../kit/text.ts';

/** A link, or an agent that is reached over it. */
export interface LinkItem {
  name: string;
  link: Link;
  agent?: RemoteAgent;
}

export function linkItemsOf(links: Link[]): LinkItem[] {
  return links.flatMap((link) => [
    { name: `link ${link.id}`, link },
    ...remoteAgentsOf([link]).map((agent) => ({ name: agent.name, link, agent })),
  ]);
}

export function LinkRow({ item: { link, agent } }: { item: LinkItem }): ReactNode {
  const appearance = useAppearance();
  const { muted, success, warning } = appearance.theme;
  if (agent) {
    const name = [span('  '), nameLabel(agent.name, appearance), span(` ${agent.role ?? ''}`, { fg: muted })];
    const state = link.connected ? `remote, ${agent.state ?? agent.kind}` : 'remote';
    return <Row left={name} right={[span(state, { fg: muted })]} />;
  }
  const hosts = link.hosts.map(({ name }) => name).join(', ') || 'nobody yet';
  const health = link.connected ? span('● connected', { fg: success }) : span('× down', { fg: warning });
  return <Row left={[span(`link to ${hosts}`)]} right={[health]} />;
}

export function LinkDetail({ item: { name, link, agent } }: { item: LinkItem }): ReactNode {
  return (
    <Detail title={[nameLabel(name, useAppearance())]}>
      <Facts
        facts={[
          ['State', agent && (agent.state ?? agent.kind)],
          ['It says', agent?.status],
          ['Role', agent?.role],
          ['Runtime', agent?.runtime],
          ['Link', describeLinkHealth(link)],
          ['Through', link.address],
          ['Keeps', link.retention ? describeRetention(link.retention) : undefined],
          ['Known as', link.name],
          ['Exposes', link.expose ? link.expose.join(', ') || 'nobody' : 'everyone'],
        ]}
      />
    </Detail>
  );
}
