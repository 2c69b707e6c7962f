import type { Offers } from '../../commands/offers.ts';
import { ALL_COMMANDS } from '../../commands/slash-commands.ts';
import { query } from '../queries.ts';
import type { State } from '../state.ts';
import { commandAt } from './completion.ts';

/** What the hub has for the argument that is being typed. */
export const argumentOffers = query(['approval.'], async (call, line) => offersAfter(line)?.(call) ?? []);

/** The argument for `argumentOffers`: the draft's command and its finished words, if the hub has offers for the next. */
export function lineToComplete({ draft }: State): string | null {
  const command = commandAt(draft);
  if (command?.typed === undefined) return null;
  const line = [command.name, ...command.earlier].join(' ');
  return offersAfter(line) ? line : null;
}

function offersAfter(line: string): Offers | undefined {
  const [name, ...earlier] = line.split(' ');
  return ALL_COMMANDS.find((command) => command.name === name)?.offers(earlier);
}
