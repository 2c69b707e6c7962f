import type { HandlersOf } from '../../../api/operations/index.ts';
import { HUMAN } from '../../../api/records/mail.ts';
import { ColabError } from '../../../lib/errors.ts';
import { didYouMean } from '../../../lib/text/suggest.ts';
import type { LiveSettings } from '../../../settings/live.ts';
import type { Roster } from '../../agents/roster.ts';
import type { Directory } from '../../mail/routing/directory.ts';
import type { Mailer } from '../../mail/routing/mailer.ts';
import type { Store } from '../../store/store.ts';
import type { Helpers } from './helpers.ts';
import { modeNotice } from './mode-notice.ts';
import { knownRoles, saveRoleDuties } from './roles.ts';
import { listTeams, saveTeam } from './teams.ts';

interface Services {
  store: Store;
  roster: Roster;
  directory: Directory;
  mailer: Mailer;
  helpers: Helpers;
  settings: LiveSettings;
}

export function teamHandlers({ store, roster, directory, mailer, helpers, settings }: Services): HandlersOf<'teams'> {
  return {
    'teams.setRole': ({ name, role, duties }) =>
      store.transaction(() => {
        const agents = directory.resolve([name], HUMAN).flatMap((each) => roster.find(each) ?? []);
        if (agents.length === 0) throw new ColabError('Only a hosted agent has a role.');
        if (duties !== '') saveRoleDuties(store, role, duties);
        const known = knownRoles(store, settings.current);
        // Likely typos are caught here, since an agent with a mistyped "reviewer" role would edit without approval.
        const suggestion = known.has(role) ? '' : didYouMean(role, [...known.keys()]);
        if (suggestion)
          throw new ColabError(
            `There is no role ${role}.${suggestion} For a new one, say what it does after its name.`,
          );
        for (const agent of agents) {
          agent.spec.role = role;
          store.emit('agent.role', { agent: agent.name, role });
        }
        const recipients = agents.flatMap(({ name, runtime }) => (runtime ? { name, parked: true } : []));
        mailer.sendFromColab([], `Your role is now ${role}. ${known.get(role) ?? ''}`.trim(), {
          recipients,
          kind: 'notice',
        });
        return agents.map((agent) => agent.name);
      }),
    'teams.setMode': ({ mode }) =>
      store.transaction(() => {
        store.remember('mode', mode);
        const everyone = directory.lookUp('all')?.filter((name) => roster.find(name)?.spec.runtime !== 'custom') ?? [];
        mailer.sendFromColab(everyone, modeNotice(mode), { from: HUMAN });
        return everyone;
      }),
    'teams.orders': () => ({
      roles: Object.fromEntries(knownRoles(store, settings.current)),
      mode: store.recall<string>('mode') || null,
    }),
    'teams.list': () => listTeams(store, settings.current),
    'teams.save': ({ name }) => {
      const specs = roster.all().flatMap(({ spec, state }) => (state === 'exited' || spec.parent ? [] : spec));
      if (specs.length === 0) throw new ColabError('No agent is running, so there is no team to save.');
      saveTeam(store, name, specs);
      return specs.map((spec) => spec.name);
    },
    'teams.requestHelper': (request, { caller }) => ({ helper: helpers.request(caller.name, request) }),
  };
}
