import type { Settings } from '../../../settings/settings.ts';
import type { Store } from '../../store/store.ts';

const BUILT_IN_DUTIES: Record<string, string> = {
  collaborator: '',
  implementer: 'You write the code and its tests, and run them before you answer.',
  reviewer: "You review others' work and say what is wrong. Your own edits wait for the user's approval.",
  lead: 'You plan the work, split it into tasks and check the results. You may ask for a helper with spawn_helper.',
};

/** The duties of each known role: built in, from the settings, or given with `/role`. */
export function knownRoles(store: Store, settings: Settings): Map<string, string> {
  return new Map(
    Object.entries({ ...BUILT_IN_DUTIES, ...settings.roles, ...store.recall<Record<string, string>>('roles') }),
  );
}

export function saveRoleDuties(store: Store, role: string, duties: string): void {
  store.remember('roles', { ...store.recall<Record<string, string>>('roles'), [role]: duties });
}

/** The part of a briefing that comes from the agent's role and the present mode. */
export function roleAndModeBriefing(store: Store, settings: Settings, role: string): string {
  const mode = store.recall<string>('mode');
  return [knownRoles(store, settings).get(role), mode && `The user has set this mode for all agents: ${mode}`]
    .filter(Boolean)
    .join('\n');
}
