import type { Offers } from '../../common/commands/offers.ts';
import { ALL_COMMANDS } from '../../common/commands/slash-commands.ts';
import { query } from '../queries.ts';
import { commandAt } from './completion.ts';

/** What the hub has for the argument that is being typed. */
export const argumentOffers = query(
  ['approval.'],
  async (call, line) => offersAfter(line)?.(call) ?? [],
  ({ draft }) => {
    const command = commandAt(draft);
    const line = command?.typed === undefined ? undefined : [command.name, ...command.earlier].join(' ');
    return line !== undefined && offersAfter(line) ? line : undefined;
  },
);

function offersAfter(line: string): Offers | undefined {
  const [name, ...earlier] = line.split(' ');
  return ALL_COMMANDS.find((command) => command.name === name)?.offers(earlier);
}
