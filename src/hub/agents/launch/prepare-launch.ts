import { mkdirSync } from 'node:fs';
import { programPath, socketPath, statePath } from '../../../api/location/paths.ts';
import type { Origin } from '../../../api/operations/define.ts';
import { LAUNCH_VARIABLE, SOCKET_VARIABLE } from '../../../api/protocol/wire.ts';
import { ColabError } from '../../../lib/errors.ts';
import { findProgram } from '../../../lib/system/programs.ts';
import type { Program } from '../../../panes/pane.ts';
import { newId } from '../../store/ids.ts';
import { RUNTIMES } from '../runtimes/index.ts';
import { type EarlierConversation, withRestrictionNote } from '../runtimes/launch-plan.ts';
import type { AgentSpec } from '../spec.ts';
import { briefingFor } from './briefing.ts';
import { findCli } from './find-cli.ts';
import { hookCommands } from './hook-commands.ts';
import { workingFolder } from './working-folder.ts';
import { ensureWorktree } from './worktrees.ts';

// These variables describe the terminal or the agent that colab was started from, not the pane.
const OUTER_TERMINAL_VARIABLES =
  /^(TMUX|TMUX_PANE|STY|ZELLIJ.*|TERM_PROGRAM.*|TERM_SESSION_ID|KITTY_.*|ITERM_.*|LC_TERMINAL.*|WEZTERM_.*|VTE_VERSION|WT_SESSION|COLUMNS|LINES|CLAUDECODE|CLAUDE_CODE_ENTRYPOINT|NODE_CHANNEL_.*)$/;

/** One run of an agent's program, ready to start. */
export interface Launch {
  /** The launch's hooks and its requests to the hub carry this id, by which the hub knows the agent. */
  id: string;
  program: Program;
  /** The working tree that holds the program's folder. */
  tree: string;
  /** If the CLI runs none of colab's hooks: the cause and the remedy. The text completes "It is unguarded: …". */
  whyUnguarded(): string;
  /** Whether `whyUnguarded` has a definite cause, so that there is no point in waiting for a hook. */
  isKnownUnguarded(): boolean;
  /** If the CLI's settings forbid colab's MCP server: the cause. The text follows "because". */
  whyNoMcpServer?: string;
  briefing: string;
  /** Whether the CLI has confirmed, before starting, that it will run the hooks. */
  hooksConfirmed: boolean;
  conversation?: EarlierConversation;
}

interface LaunchRequest {
  root: string;
  spec: AgentSpec;
  origin: Origin;
  conversation?: EarlierConversation;
  projectBriefing(launch: string): string;
}

/**
 * Works out an agent's command line and environment, and makes its worktree and its CLI's files.
 * It does not start the agent.
 */
export async function prepareLaunch({
  root,
  spec,
  origin,
  conversation,
  projectBriefing,
}: LaunchRequest): Promise<Launch> {
  const id = newId();
  const runtime = RUNTIMES[spec.runtime];
  const tree = spec.worktree ? await ensureWorktree(root, spec.name) : origin.tree;
  const cwd = workingFolder(tree, spec);
  const identityEnv = { [SOCKET_VARIABLE]: socketPath(root, 'hub'), [LAUNCH_VARIABLE]: id };
  const env = {
    ...Object.fromEntries(Object.entries(origin.env).filter(([name]) => !OUTER_TERMINAL_VARIABLES.test(name))),
    PWD: cwd,
    TERM: 'xterm-256color',
    COLORTERM: 'truecolor',
    ...spec.env,
    COLAB_AGENT: spec.name,
    ...identityEnv,
  };
  const [program = runtime?.program ?? '', ...leadingArgs] = spec.command ?? [];
  const file = (program === runtime?.program ? findCli : findProgram)(program, env, cwd);
  if (file === undefined) {
    const remedy = runtime ? `Install it with "npm install -g ${runtime.npmPackage}".` : 'Check the command.';
    throw new ColabError(`Cannot start ${spec.name}: found no program "${program}". ${remedy}`);
  }
  if (!runtime) {
    return {
      id,
      tree,
      whyUnguarded: () => 'it is a custom agent, which has no hooks',
      isKnownUnguarded: () => true,
      briefing: '',
      hooksConfirmed: false,
      program: { file, args: [...leadingArgs, ...spec.args], cwd, env },
    };
  }

  const folder = statePath(root, 'agents', spec.name);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const briefing = briefingFor(spec, projectBriefing(id), runtime.typing.briefingCaveat);
  const hooks = hookCommands(root, id, env);
  const mcpServer = {
    command: process.execPath,
    args: [programPath('colab'), 'mcp', '--repo', root],
    env: identityEnv,
  };
  const plan = await runtime.prepare({
    ...spec,
    mcpServer,
    conversation,
    file,
    leadingArgs,
    cwd,
    env,
    folder,
    briefing,
    hookCommands: hooks,
  });
  return {
    id,
    tree,
    whyUnguarded: () => describeUnguarded(plan.whyNoHooks()),
    isKnownUnguarded: () => plan.whyNoHooks() !== undefined,
    whyNoMcpServer: plan.whyNoMcpServer,
    briefing: withRestrictionNote(briefing, plan),
    conversation,
    hooksConfirmed: plan.hooksConfirmed ?? false,
    program: { file, args: [...leadingArgs, ...plan.args], cwd, env: { ...env, ...plan.env } },
  };
}

function describeUnguarded(cause: string | undefined): string {
  const unknown = 'and the cause is not known; look in its pane for a question or an error, then restart it';
  return `it is not running colab's hooks, ${cause ? `because ${cause}` : unknown}`;
}
