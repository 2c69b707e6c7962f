import type { ReactNode } from 'react';
import type { Member } from '../../src/api/records/agents.ts';
import { links } from '../../src/clients/console/hub-queries.ts';
import {
  type App,
  button,
  focusPane,
  openPrompt,
  openQuestion,
  runCommand,
  runCommandWithText,
} from '../kit/actions.ts';
import { ListDetail, type Screen } from '../kit/components.ts';
import { declareKeys, query, useApp, useKeys, useList, useQuery } from '../kit/hooks.ts';
import { LinkDetail, type LinkItem, LinkRow, linkItemsOf } from './links.tsx';
import { MemberDetail, MemberRow } from './member.tsx';

const allMembers = query(['agent.', 'message.posted', 'delivery.'], (call) => call('agents.members', {}));

const KEYS = declareKeys({
  jump: { keys: ['enter'], hint: 'pane', description: "Jump to the agent's pane" },
  'stop-agent': { keys: ['x'], hint: 'stop', description: 'Stop the agent' },
  'restart-agent': { keys: ['r'], hint: 'restart', description: 'Restart the agent' },
  'remove-agent': { keys: ['D'], hint: 'remove', description: 'Remove the agent' },
  spawn: { keys: ['n'], hint: 'spawn', description: 'Spawn an agent', fromAnyScreen: true },
});

export const agentsScreen: Screen = { id: 'agents', title: 'Agents', Component: Agents, keys: KEYS };

function Agents(): ReactNode {
  const app = useApp();
  const members = useQuery(allMembers);
  const linkItems = linkItemsOf(useQuery(links) ?? []);
  const list = useList(members && [...members, ...linkItems], { getKey: ({ name }) => name, getText: filterTextOf });
  const { selected } = list;
  const member = selected && !('link' in selected) ? selected : undefined;
  const isHosted = member && member.hosted !== null;
  useKeys(KEYS, {
    jump: isHosted && (() => focusPane(app, member.name)),
    'stop-agent': member && isRunning(member) && (() => endConversation(app, member, 'stop')),
    'restart-agent': isHosted && (() => endConversation(app, member, 'restart')),
    'remove-agent': member && (() => endConversation(app, member, 'remove')),
    spawn: () => promptForSpawn(app),
  });
  return (
    <ListDetail list={list} share={0.45} empty="No agent is running. Press n to spawn one." ItemRow={AgentRow}>
      {selected && ('link' in selected ? <LinkDetail item={selected} /> : <MemberDetail member={selected} />)}
    </ListDetail>
  );
}

function AgentRow({ item }: { item: Member | LinkItem }): ReactNode {
  return 'link' in item ? <LinkRow item={item} /> : <MemberRow member={item} />;
}

function filterTextOf(item: Member | LinkItem): string {
  if ('link' in item) return `${item.name} remote ${item.link.address}`;
  const { name, hosted } = item;
  return [name, hosted?.runtime ?? 'outside', hosted?.role, hosted?.state, ...(hosted?.tags ?? [])].join(' ');
}

function isRunning({ hosted }: Member): boolean {
  return hosted !== null && hosted.state !== 'exited';
}

/** Runs a command that ends an agent's conversation, and asks first if the agent is running. */
function endConversation(app: App, member: Member, command: 'stop' | 'restart' | 'remove'): unknown {
  const run = (): Promise<void> => runCommand(app, command, { name: member.name });
  if (!isRunning(member)) return run();
  const title = `${{ stop: 'Stop', restart: 'Restart', remove: 'Remove' }[command]} ${member.name}?`;
  return openQuestion(app, title, 'Its conversation ends, and anything that it is doing is cut short.', [
    button('y', command, run),
    button('n', 'leave it'),
  ]);
}

function promptForSpawn(app: App): void {
  const help = 'Such as claude, then perhaps --name, --role, --model or --worktree.';
  openPrompt(app, 'Spawn', { label: 'Runtime', submit: (_, text) => runCommandWithText(app, 'spawn', text) }, help);
}
