import { AWAITABLE_STATES } from '../../common/watch.ts';
import { standaloneCommand } from '../define.ts';
import { OFFERS } from '../offers.ts';
import { argument, flag, json, nameList, option, seconds, type Values, wholeNumber } from '../parameters.ts';

const eventParams = {
  follow: flag('-f, --follow', 'print events as they happen'),
  types: option('--type <type>', 'only this type, or the types that start so, such as agent; repeatable', {
    parse: nameList,
    offers: OFFERS.eventTypes,
  }),
  agent: option('--agent <name>', "only this agent's", { offers: OFFERS.agents }),
  limit: option('--limit <count>', 'how many past events: 50, or none with --follow', { parse: wholeNumber }),
  json,
};
export type EventOptions = Values<typeof eventParams>;

const waitParams = {
  agent: argument('[agent]', { help: 'by default, all of them', offers: OFFERS.agents }),
  awaited: option('--for <what>', `${AWAITABLE_STATES.join(', ')}, or a type of event such as file.edited`, {
    default: 'idle',
    choices: AWAITABLE_STATES,
    offers: OFFERS.eventTypes,
  }),
  timeout: option('--timeout <time>', 'exit 1 after this long', { parse: seconds }),
  json,
};
export type WaitOptions = Values<typeof waitParams>;

export const eventCommands = {
  events: standaloneCommand('print what has happened, a line each', {
    params: eventParams,
    run: (values, { withHub }) =>
      withHub({}, async (client) => (await import('./standalone/events.ts')).printEvents(client, values)),
  }),
  wait: standaloneCommand('wait until agents are idle, or for an event', {
    params: waitParams,
    run: (values, { withHub }) =>
      withHub({}, async (client) => (await import('./standalone/events.ts')).wait(client, values)),
  }),
};
