import type { HandlersOf } from '../../api/operations/index.ts';
import type { Interruption } from '../../api/records/agents.ts';
import { agentsWithOutcome } from '../../api/records/agents.ts';
import { HUMAN } from '../../api/records/mail.ts';
import { ColabError } from '../../lib/errors.ts';
import type { LiveSettings } from '../../settings/live.ts';
import type { Store } from '../store/store.ts';
import type { HostedAgent } from './hosted-agent.ts';
import { interruptAndWait } from './interrupt.ts';
import { recordingFile } from './launch/history.ts';
import { specForSpawn } from './launch/new-specs.ts';
import { originForRestart, rereadSettings, specForRestart, trustWarnings } from './launch/restart-specs.ts';
import { locateDir } from './launch/working-folder.ts';
import { removeWorktreeIfSafe } from './launch/worktrees.ts';
import { forgetOutsideAgent } from './outside-agents.ts';
import { publishStatus } from './published-status.ts';
import type { Roster } from './roster.ts';
import type { Transcripts } from './transcripts/transcripts.ts';

interface Services {
  roster: Roster;
  settings: LiveSettings;
  /** The part of mail's directory that is needed here. It is spelled out because agents/ does not import mail/. */
  directory: {
    isOutside(name: string): boolean;
    resolve(names: string[], sender: string): string[];
    lastRecipients(sender: string): string[];
  };
  transcripts: Transcripts;
  root: string;
  store: Store;
}

export function agentHandlers(services: Services): Omit<HandlersOf<'agents'>, 'agents.members'> {
  const { root, store, roster, settings, directory, transcripts } = services;
  const isTaken = (name: string): boolean =>
    directory.isOutside(name) || (roster.find(name)?.state ?? 'exited') !== 'exited';
  const hostedAgent = (name: string): HostedAgent => {
    if (!directory.isOutside(name)) return roster.get(name);
    throw new ColabError(`${name} is an outside agent, which colab does not run. It can only be removed.`);
  };
  const interrupt = (names: string[]): Promise<Interruption[]> => {
    const wanted = names.length > 0 ? directory.resolve(names, HUMAN) : directory.lastRecipients(HUMAN);
    return Promise.all(wanted.flatMap((name) => roster.find(name) ?? []).map(interruptAndWait));
  };
  return {
    'agents.list': () => roster.all().map((agent) => agent.describe()),

    'agents.setStatus': ({ status }, { caller }) => publishStatus(store, caller.name, status),
    'agents.spawn': (request) =>
      roster.inOrder(async () => {
        const { origin } = request;
        const { tree, dir } = request.dir
          ? locateDir(root, request.dir, origin)
          : { tree: origin.tree, dir: undefined };
        const spec = specForSpawn({ ...request, dir }, settings.reload(origin.env), isTaken);
        if (directory.isOutside(spec.name))
          throw new ColabError(`${spec.name} is an outside agent. Choose another name.`);
        return (await roster.start(spec, { ...origin, tree })).describe();
      }),

    'agents.stop': async ({ name }) => {
      const agent = hostedAgent(name);
      await agent.stop();
      return agent.describe();
    },

    'agents.restart': ({ name, origin }) =>
      roster.inOrder(async () => {
        const agent = hostedAgent(name);
        const warnings = [...rereadSettings(settings, origin), ...trustWarnings(agent.spec, settings.current)];
        const restarted = await roster.replace(
          specForRestart(agent.spec, settings.current),
          originForRestart(agent, origin),
        );
        return { ...restarted.describe(), warnings };
      }),

    'agents.remove': ({ name }) =>
      roster.inOrder(async () => {
        if (directory.isOutside(name)) {
          forgetOutsideAgent(store, name);
          return { name, worktree: null };
        }
        const { worktree } = roster.get(name).spec;
        await roster.remove(name);
        return { name, worktree: worktree ? await removeWorktreeIfSafe(root, name) : null };
      }),

    'agents.interrupt': async ({ names }) => agentsWithOutcome(await interrupt(names), 'interrupted'),
    'agents.interruptAndReport': ({ names }) => interrupt(names),

    'agents.recordings': ({ name }) => {
      roster.find(name)?.pane.flushRecording();
      return transcripts.launchesOf(name).map(({ id, startedAt }) => ({ file: recordingFile(root, id), startedAt }));
    },
    'agents.transcript': ({ name }) => {
      roster.find(name)?.pane.flushRecording();
      return transcripts.read(name);
    },
  };
}
