import { basename } from 'node:path';
import { agentName } from '../../../api/names.ts';
import type { Origin } from '../../../api/operations/define.ts';
import type { ParsedInputOf } from '../../../api/operations/index.ts';
import { DEFAULT_ROLE } from '../../../api/records/agents.ts';
import { RUNTIME_NAMES, type RuntimeName } from '../../../api/runtimes.ts';
import { ColabError } from '../../../lib/errors.ts';
import { findProgram } from '../../../lib/system/programs.ts';
import { didYouMean } from '../../../lib/text/suggest.ts';
import type { Settings } from '../../../settings/settings.ts';
import { RUNTIMES } from '../runtimes/index.ts';
import type { AgentSpec } from '../spec.ts';
import { findCli } from './find-cli.ts';

const CLI_RUNTIMES = RUNTIME_NAMES.filter((name) => RUNTIMES[name]);

/** The agents to start: those named, else those in the settings, else each supported CLI that is installed. */
export function specsToStart(settings: Settings, origin: Origin, names?: string[]): AgentSpec[] {
  return wantedSpecs(settings, origin, names).map((spec) => ({ ...spec, table: spec.name }));
}

function wantedSpecs(settings: Settings, origin: Origin, names?: string[]): AgentSpec[] {
  if (names) return [...new Set(names)].map((name) => specNamed(name, settings));
  if (settings.agents.length > 0 || settings.untrusted?.agents.length) {
    return settings.agents.map((agent) => withDefaults(agent, settings));
  }
  return CLI_RUNTIMES.filter((name) => findCli(RUNTIMES[name]?.program ?? name, origin.env, origin.tree)).map((name) =>
    withDefaults({ name, runtime: name }, settings),
  );
}

/** The agent that `spawn` asks for. If the request gives no name, it gets an unused one. */
export function specForSpawn(
  { origin: _, args, ...request }: ParsedInputOf<'agents.spawn'>,
  settings: Settings,
  isTaken: (name: string) => boolean,
): AgentSpec {
  const isCustom = request.runtime === 'custom';
  if (isCustom && args.length === 0) {
    throw new ColabError('A custom agent needs a command, as in: spawn custom --name tests -- npm test', 'usage');
  }
  const base = isCustom ? (agentName.safeParse(basename(args[0] ?? '')).data ?? 'custom') : request.runtime;
  const name = request.name ?? unusedName(base, isTaken);
  return withDefaults({ ...request, name, ...(isCustom ? { command: args } : { args }) }, settings);
}

/** The user's shell, which is started as the only agent when no CLI is installed. */
export function shellSpec(settings: Settings, origin: Origin): AgentSpec {
  const shell = findProgram(origin.env.SHELL ?? '', origin.env, origin.tree) ?? '/bin/sh';
  return withDefaults({ name: 'shell', runtime: 'custom', command: [shell] }, settings);
}

export function installHelp(): string {
  const commands = CLI_RUNTIMES.map((name) => `npm install -g ${RUNTIMES[name]?.npmPackage}`);
  return `No agent CLI is on your PATH, so this pane is a shell. \`colab demo\` shows a tour with no account. To work, install one, then type \`/spawn ${CLI_RUNTIMES[0]}\`:\n${commands.map((command) => `- \`${command}\``).join('\n')}`;
}

function specNamed(name: string, settings: Settings): AgentSpec {
  const configured = settings.agents.find((agent) => agent.name === name);
  if (configured) return withDefaults(configured, settings);
  if (settings.untrusted?.agents.includes(name)) {
    throw new ColabError(
      `${name} comes from settings that you have not trusted. Run "colab trust --show" to review them.`,
    );
  }
  const runtime = CLI_RUNTIMES.find((supported) => supported === name);
  if (runtime) return withDefaults({ name, runtime }, settings);
  const known = [...new Set([...CLI_RUNTIMES, ...settings.agents.map((agent) => agent.name)])];
  throw new ColabError(
    `No agent is called "${name}".${didYouMean(name, known)} Choose from ${known.join(', ')}.`,
    'usage',
  );
}

function withDefaults(
  spec: Partial<AgentSpec> & { name: string; runtime: RuntimeName },
  settings: Settings,
): AgentSpec {
  const defaults = settings.defaults[spec.runtime];
  const role = spec.role ?? defaults?.role ?? DEFAULT_ROLE;
  return { tags: [], args: [], env: {}, ...spec, role, model: spec.model ?? defaults?.model };
}

/** The first of `base`, `base-2`, `base-3`, … that is not taken. */
export function unusedName(base: string, isTaken: (name: string) => boolean): string {
  let name = base;
  for (let number = 2; isTaken(name); number++) name = `${base}-${number}`;
  return name;
}
