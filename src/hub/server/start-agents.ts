import type { OutputOf, ParsedInputOf } from '../../api/operations/index.ts';
import { ColabError, messageOf } from '../../lib/errors.ts';
import type { Settings } from '../../settings/settings.ts';
import { installHelp, shellSpec, specsToStart } from '../agents/launch/new-specs.ts';
import { teamSpecs } from '../teamwork/teams/teams.ts';
import type { Services } from './services.ts';

/** Starts the agents that a console or `colab up` asks for. */
export async function startAgents(services: Services, input: ParsedInputOf<'hub.up'>): Promise<OutputOf<'hub.up'>> {
  const { roster, mailer } = services;
  const { origin, agents: names, team, flags, shellIfEmpty } = input;
  const { settings, warnings } = reloadSettings(services, input);
  services.webhooks.resume();
  if (services.sessions.hasAgentsToRecover) warnings.push(...(await services.sessions.recoverAgents(origin)));
  // If a flow was under way, the last session is resumed, so that the flow keeps its conversations.
  if (roster.all().length === 0 && !names && !team && services.flows.isAnyRunning())
    warnings.push(...(await services.sessions.restoreLast(origin)));
  // If agents are already running, only those asked for by name are started.
  const hasNoAgents = roster.all().length === 0;
  const wanted = team
    ? teamSpecs(services.store, settings, origin, team)
    : names || hasNoAgents
      ? specsToStart(settings, origin, names)
      : [];
  const missing = wanted.filter(({ name }) => (roster.find(name)?.state ?? 'exited') === 'exited');

  const started: string[] = [];
  const failures: string[] = [];
  for (const spec of missing) {
    await roster.start(spec, origin).then(
      ({ name, launch }) => {
        started.push(name);
        if (launch.whyNoMcpServer)
          warnings.push(`${name} has none of colab's tools, because ${launch.whyNoMcpServer}.`);
      },
      (error) => failures.push(messageOf(error)),
    );
  }
  if ((names || team) && failures.length > 0) throw new ColabError(failures.join('\n'));
  for (const failure of failures) mailer.postNotice(failure);

  if (shellIfEmpty && hasNoAgents && !names && started.length === 0 && !settings.untrusted?.agents.length) {
    await roster.start(shellSpec(settings, origin), origin);
    if (failures.length === 0) mailer.postNotice(installHelp());
  }
  if (!hasNoAgents && started.length === 0 && Object.keys(flags).some((flag) => flag !== 'debugLog')) {
    warnings.push(
      'The agents were already running, so the model and role flags apply only to agents spawned from now on.',
    );
  }
  return { started, warnings: [...warnings, ...failures] };
}

/** Keeps the old settings if the new ones are invalid, so that a typo cannot lock the user out of running agents. */
function reloadSettings(
  { settings, roster }: Services,
  { origin, flags }: ParsedInputOf<'hub.up'>,
): { settings: Settings; warnings: string[] } {
  try {
    return { settings: settings.reload(origin.env, flags), warnings: [...settings.current.warnings] };
  } catch (error) {
    if (roster.all().length === 0 || !(error instanceof ColabError) || error.code === 'usage') throw error;
    return { settings: settings.current, warnings: [`${error.message} The settings from before stay in force.`] };
  }
}
