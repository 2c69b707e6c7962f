import { describeLinkHealth, describeRetention, type Link } from '../../api/records/links.ts';
import { formatTable } from '../../lib/text/phrases.ts';
import type { Project } from './projects.ts';

export function describeLink(link: Link): string {
  const { id, address, name, fingerprint, expose, retention, hosts } = link;
  return [
    `${id}  ${address}  ${describeLinkHealth(link)}`,
    `  this hub is ${name} (key ${fingerprint}) and exposes ${expose ? expose.join(', ') || 'nobody' : 'everyone'}`,
    ...(retention ? [`  the room keeps ${describeRetention(retention)}`] : []),
    ...hosts.map(
      (host) => `  ${host.name} (key ${host.fingerprint}): ${host.agents.map((agent) => `@${agent.name}`).join(' ')}`,
    ),
  ].join('\n');
}

export function describeProjects(projects: Project[]): string {
  const rows = projects.map(({ name, pid, agents, root }) => [name, String(pid), agents.join(', '), root]);
  return formatTable(['NAME', 'PID', 'AGENTS', 'FOLDER'], rows, 'No hub is running.');
}
