import { isRemote } from '../src/api/records/links.ts';
import { HUMAN } from '../src/api/records/mail.ts';
import type { Reservation, ReservationRefusal } from '../src/api/records/workspace.ts';
import { nameLabel } from '../src/clients/console/components/agent-labels.ts';
import { type Fact, factLines, section } from '../src/clients/console/components/facts.tsx';
import { submit } from '../src/clients/console/composer/submit.ts';
import { button, openPrompt, openQuestion } from '../src/clients/console/dialogs/open.ts';
import { listScreen } from '../src/clients/console/lists/list-screen.tsx';
import type { App } from '../src/clients/console/model.ts';
import { query, whileOn } from '../src/clients/console/queries.ts';
import type { State } from '../src/clients/console/state.ts';
import { alignLeftAndRight, type Line, span } from '../src/clients/console/text/spans.ts';
import { wrap } from '../src/clients/console/text/wrap.ts';
import { showToast } from '../src/clients/console/toast.ts';
import { clock, duration } from '../src/lib/text/phrases.ts';

export const reservations = query(['reservation.', 'link.'], (call) => call('reservations.list', {}));
const refusals = query(['reservation.'], (call) => call('reservations.refusals', {}), whileOn('reservations'));

export const reservationsScreen = listScreen<Reservation>({
  id: 'reservations',
  title: 'Reservations',
  share: 0.5,
  queries: [reservations, refusals],
  badge: (state) => ({ count: reservations.of(state)?.length ?? 0 }),
  items: reservations.of,
  key: ({ id }) => id,
  text: ({ agent, pattern, reason }) => `${agent} ${pattern} ${reason ?? ''}`,
  row(reservation, state, width) {
    const { agent, pattern, exclusive } = reservation;
    const refused = refusalsOf(reservation, state).length;
    const notes = [
      span(refused > 0 ? `${refused} refused ` : '', { fg: state.theme.warning }),
      span(`${exclusive ? '' : 'shared '}${timeLeft(reservation, state)}`, { fg: state.theme.muted }),
    ];
    return alignLeftAndRight([nameLabel(agent, state), span(` ${pattern}`)], notes, width);
  },
  empty: 'Nobody holds a file. Agents reserve with the reserve_files tool; press n to keep some files for yourself.',
  detailTitle: ({ pattern }) => [span(pattern, { bold: true })],
  detail(reservation, state, width) {
    const { id, agent, pattern, exclusive, reason, createdAt, expiresAt } = reservation;
    const facts: Fact[] = [
      ['Holder', [nameLabel(agent, state)]],
      ['Pattern', pattern],
      ['Kind', exclusive ? 'exclusive' : 'shared'],
      ['Where', isRemote(agent) ? 'in another clone, so it is not enforced here' : undefined],
      ['Reason', reason],
      ['Since', clock(createdAt)],
      ['Expires', `${clock(expiresAt)}, in ${timeLeft(reservation, state)}`],
      ['Id', id],
    ];
    const refused = refusalsOf(reservation, state).flatMap((refusal) => wrap(refusalLine(refusal, state), width));
    return [...factLines(facts, state, width), ...section('Refused', refused)];
  },
  actions: [
    {
      id: 'release',
      keys: ['x'],
      hint: 'release',
      description: 'Release the reservation',
      when: isLocal,
      run: release,
    },
    {
      id: 'renew',
      keys: ['r'],
      hint: 'renew',
      description: 'Renew the reservation',
      when: isLocal,
      run: async (app, { id }) =>
        showToast(app, `Renewed until ${clock((await app.client.call('reservations.renew', { id })).expiresAt)}.`),
    },
  ],
  bindings: [
    {
      id: 'reserve',
      keys: ['n'],
      hint: 'new',
      description: 'Reserve files for yourself',
      run: (app) =>
        openPrompt(
          app,
          'Reserve',
          { label: 'Globs', submit: (_, text) => submit(app, `/reserve ${text}`) },
          'Such as src/**, then perhaps --shared, --ttl 30m or --reason "why".',
        ),
    },
  ],
});

export function timeLeft({ expiresAt }: Reservation, { now }: State): string {
  return duration(Date.parse(expiresAt) - now);
}

function isLocal({ agent }: Reservation): boolean {
  return !isRemote(agent);
}

function refusalsOf({ id }: Reservation, state: State): ReservationRefusal[] {
  return (refusals.latest(state) ?? []).filter(({ reservation }) => reservation === id);
}

function refusalLine({ at, agent, kind, wanted }: ReservationRefusal, state: State): Line {
  return [
    span(`${clock(at)} `, { fg: state.theme.muted }),
    nameLabel(agent, state),
    span(` ${kind === 'edit' ? 'tried to edit' : 'asked for'} ${wanted}`),
  ];
}

function release(app: App, { id, agent, pattern }: Reservation): unknown {
  const run = (): Promise<unknown> => app.client.call('reservations.release', { paths: [id], force: true });
  if (agent === HUMAN) return run();
  return openQuestion(app, `Take ${pattern} from ${agent}?`, `${agent} is told, and others can then edit there.`, [
    button('y', 'release', run),
    button('n', 'keep', () => {}),
  ]);
}
