/** A conversation to resume. With `fork`, the agent starts from a copy of it. */
export interface EarlierConversation {
  id: string;
  fork?: boolean;
}

export interface LaunchContext {
  /** The path of the CLI's program. */
  file: string;
  cwd: string;
  env: Record<string, string>;
  model?: string;
  /** What follows the program in the agent's `command`. `prepareLaunch` puts these first. */
  leadingArgs: string[];
  /** The arguments that the user has given for the CLI. */
  args: string[];
  /** A folder for this agent's generated files, kept between launches. */
  folder: string;
  briefing: string;
  conversation?: EarlierConversation;
  /** colab's MCP server, as every CLI's settings describe one. */
  mcpServer: { command: string; args: string[]; env: Record<string, string> };
  /** Shell commands. `gate` blocks the call if the command fails; `report` never fails. */
  hookCommands: { gate: string; report: string };
}

/** What the CLI's own flags and settings keep colab from doing. */
export interface CliRestrictions {
  /** A cause that is known to stop the hooks, and its remedy. The text follows "because". */
  whyNoHooks(): string | undefined;
  /** Why the CLI cannot have colab's MCP server. The text follows "because". */
  whyNoMcpServer?: string;
}

/** What a runtime's `prepare` returns: the CLI's arguments, and the variables to add to its environment. */
export interface LaunchPlan extends CliRestrictions {
  args: string[];
  env: Record<string, string>;
  /** Whether the CLI has confirmed that it will run the hooks. */
  hooksConfirmed?: boolean;
}

/** A held call waits this long for the human, and the hub denies the call shortly before the time is up. */
export const HOOK_TIMEOUT_SECONDS = 86_400;
export const REPORT_TIMEOUT_SECONDS = 60;

const NO_MCP_SERVER_NOTE =
  'You have none of the colab tools here. To reach another agent, mention it in your final answer.';

/** If the CLI's settings forbid colab's MCP server, adds a note that the briefing's tools are missing. */
export function withRestrictionNote(briefing: string, { whyNoMcpServer }: CliRestrictions): string {
  return whyNoMcpServer ? `${briefing}\n\n${NO_MCP_SERVER_NOTE}` : briefing;
}
