/** An earlier conversation to go on with, or with `fork` to start from a copy of. */
export interface EarlierConversation {
  id: string;
  fork?: boolean;
}

export interface LaunchContext {
  file: string;
  cwd: string;
  env: Record<string, string>;
  model?: string;
  /** What follows the program in the agent's `command`. The launcher puts these first. */
  leadingArgs: string[];
  /** The user's own arguments. */
  args: string[];
  /** A private folder, kept between launches. */
  folder: string;
  briefing: string;
  conversation?: EarlierConversation;
  /** colab's MCP server, as every CLI's settings describe one. */
  mcpServer: { command: string; args: string[]; env: Record<string, string> };
  /** Shell commands. `gate` blocks the tool if it fails; `report` never fails. */
  hookCommands: { gate: string; report: string };
}

/** What the CLI's own flags and settings keep colab from doing. */
export interface CliRestrictions {
  /** A cause that is known to stop the hooks, and what mends it. It follows "because". */
  whyNoHooks(): string | undefined;
  /** Why it cannot have colab's MCP server. It follows "because". */
  whyNoMcpServer?: string;
}

export interface LaunchPlan extends CliRestrictions {
  args: string[];
  env: Record<string, string>;
  /** The CLI has confirmed that it will run the hooks. */
  hooksConfirmed?: boolean;
}

/** A held call waits this long for the human, and the hub denies it shortly before. */
export const HOOK_TIMEOUT_SECONDS = 86_400;
export const REPORT_TIMEOUT_SECONDS = 60;

const NO_MCP_SERVER_NOTE =
  'You have none of the colab tools here. To reach another agent, mention it in your final answer.';

/** If the CLI's settings forbid colab's MCP server, adds a note that the briefing's tools are missing. */
export function withRestrictionNote(briefing: string, { whyNoMcpServer }: CliRestrictions): string {
  return whyNoMcpServer ? `${briefing}\n\n${NO_MCP_SERVER_NOTE}` : briefing;
}
