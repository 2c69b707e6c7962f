import type { Origin } from '../../../api/operations/define.ts';
import { ColabError } from '../../../lib/errors.ts';
import { didYouMean } from '../../../lib/text/suggest.ts';
import type { Settings } from '../../../settings/settings.ts';
import { specsToStart } from '../../agents/launch/new-specs.ts';
import { specForResume } from '../../agents/launch/restart-specs.ts';
import type { AgentSpec } from '../../agents/spec.ts';
import { withoutEnv } from '../../agents/spec.ts';
import type { Store } from '../../store/store.ts';

type SavedTeams = Record<string, AgentSpec[]>;

export function saveTeam(store: Store, name: string, specs: AgentSpec[]): void {
  store.remember('teams', { ...store.recall<SavedTeams>('teams'), [name]: specs.map(withoutEnv) });
}

/** The members of each team: the teams in the settings, and those saved with `/team save`. */
export function listTeams(store: Store, settings: Settings): Record<string, string[]> {
  const saved = Object.entries(store.recall<SavedTeams>('teams') ?? {}).map(([team, specs]) => [
    team,
    specs.map(({ name }) => name),
  ]);
  return { ...settings.teams, ...Object.fromEntries(saved) };
}

export function teamSpecs(store: Store, settings: Settings, origin: Origin, team: string): AgentSpec[] {
  const teams = listTeams(store, settings);
  const names = Object.keys(teams);
  if (!names.includes(team))
    throw new ColabError(`No team is called "${team}".${didYouMean(team, names) || ' Save one with /team save NAME.'}`);
  const saved = new Map(Object.entries(store.recall<SavedTeams>('teams') ?? {})).get(team);
  return saved?.map((spec) => specForResume(spec, settings)) ?? specsToStart(settings, origin, teams[team]);
}
