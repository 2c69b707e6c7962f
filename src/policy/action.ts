import { ParsedCommand } from './shell/read.ts';

/** One thing that a tool call does: it runs a shell command, edits files, or uses some other tool. */
export type Action<Command = string> =
  | { kind: 'command'; command: Command; cwd: string }
  | { kind: 'edit'; paths: string[]; cwd: string }
  | { kind: 'tool'; name: string; cwd: string };

/** The form that the gate, the reservations and the diffs take, so that none of them parses the command again. */
export type ParsedAction = Action<ParsedCommand>;

export function parseAction(action: Action): ParsedAction {
  return action.kind === 'command' ? { ...action, command: new ParsedCommand(action.command) } : action;
}
