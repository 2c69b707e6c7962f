import type { ReactNode } from 'react';
import { isRemote } from '../src/api/records/links.ts';
import { HUMAN } from '../src/api/records/mail.ts';
import type { Reservation, ReservationRefusal } from '../src/api/records/workspace.ts';
import { formatClockTime, formatRoughDuration } from '../src/lib/text/phrases.ts';
import { type App, button, openPrompt, openQuestion, runCommandWithText, showToast } from './kit/actions.ts';
import { Detail, Facts, ListDetail, Paragraph, Row, type Screen, Section } from './kit/components.ts';
import { declareKeys, query, useApp, useAppearance, useConsole, useKeys, useList, useQuery } from './kit/hooks.ts';
import { type Line, nameLabel, span } from './kit/text.ts';

export const allReservations = query(['reservation.', 'link.'], (call) => call('reservations.list', {}));
const allRefusals = query(['reservation.'], (call) => call('reservations.refusals', {}));

const KEYS = declareKeys({
  release: { keys: ['x'], hint: 'release', description: 'Release the reservation' },
  renew: { keys: ['r'], hint: 'renew', description: 'Renew the reservation' },
  reserve: { keys: ['n'], hint: 'new', description: 'Reserve files for yourself', fromAnyScreen: true },
});

export const reservationsScreen: Screen = {
  id: 'reservations',
  title: 'Reservations',
  Component: Reservations,
  keys: KEYS,
  backgroundQueries: [allReservations],
  badge: (state) => ({ count: allReservations.of(state)?.length ?? 0 }),
};

function Reservations(): ReactNode {
  const app = useApp();
  const list = useList(useQuery(allReservations), {
    getKey: ({ id }) => id,
    getText: ({ agent, pattern, reason }) => `${agent} ${pattern} ${reason ?? ''}`,
  });
  const { selected } = list;
  const isLocal = selected && !isRemote(selected.agent);
  useKeys(KEYS, {
    release: isLocal && (() => release(app, selected)),
    renew: isLocal && (() => renew(app, selected)),
    reserve: () => promptForGlobs(app),
  });
  return (
    <ListDetail
      list={list}
      share={0.5}
      empty="Nobody holds a file. Agents reserve with the reserve_files tool; press n to keep some files for yourself."
      ItemRow={ReservationRow}
    >
      {selected && <ReservationDetail reservation={selected} />}
    </ListDetail>
  );
}

function ReservationRow({ item: reservation }: { item: Reservation }): ReactNode {
  const refusals = useRefusals(reservation);
  const { agent, pattern, exclusive } = reservation;
  const appearance = useAppearance();
  const now = useConsole((state) => state.now);
  return (
    <Row
      left={[nameLabel(agent, appearance), span(` ${pattern}`)]}
      right={[
        span(refusals.length > 0 ? `${refusals.length} refused ` : '', { fg: appearance.theme.warning }),
        span(`${exclusive ? '' : 'shared '}${timeLeft(reservation, now)}`, { fg: appearance.theme.muted }),
      ]}
    />
  );
}

function ReservationDetail({ reservation }: { reservation: Reservation }): ReactNode {
  const refusals = useRefusals(reservation);
  const { id, agent, pattern, exclusive, reason, createdAt, expiresAt } = reservation;
  const appearance = useAppearance();
  const now = useConsole((state) => state.now);
  const refusalLine = ({ at, agent, kind, wanted }: ReservationRefusal): Line => [
    span(`${formatClockTime(at)} `, { fg: appearance.theme.muted }),
    nameLabel(agent, appearance),
    span(` ${kind === 'edit' ? 'tried to edit' : 'asked for'} ${wanted}`),
  ];
  return (
    <Detail title={pattern}>
      <Facts
        facts={[
          ['Holder', [nameLabel(agent, appearance)]],
          ['Pattern', pattern],
          ['Kind', exclusive ? 'exclusive' : 'shared'],
          ['Where', isRemote(agent) && 'in another clone, so it is not enforced here'],
          ['Reason', reason],
          ['Since', formatClockTime(createdAt)],
          ['Expires', `${formatClockTime(expiresAt)}, in ${timeLeft(reservation, now)}`],
          ['Id', id],
        ]}
      />
      <Section title="Refused">
        {refusals.map((refusal, index) => (
          <Paragraph key={index} text={refusalLine(refusal)} />
        ))}
      </Section>
    </Detail>
  );
}

function useRefusals({ id }: Reservation): ReservationRefusal[] {
  return useQuery(allRefusals)?.filter(({ reservation }) => reservation === id) ?? [];
}

export function timeLeft({ expiresAt }: Reservation, now: number): string {
  return formatRoughDuration(Date.parse(expiresAt) - now);
}

function release(app: App, { id, agent, pattern }: Reservation): unknown {
  const run = (): Promise<unknown> => app.client.call('reservations.release', { paths: [id], force: true });
  if (agent === HUMAN) return run();
  return openQuestion(app, `Take ${pattern} from ${agent}?`, `${agent} is told, and others can then edit there.`, [
    button('y', 'release', run),
    button('n', 'keep'),
  ]);
}

async function renew(app: App, { id }: Reservation): Promise<void> {
  const { expiresAt } = await app.client.call('reservations.renew', { id });
  showToast(app, `Renewed until ${formatClockTime(expiresAt)}.`);
}

function promptForGlobs(app: App): void {
  const help = 'Such as src/**, then perhaps --shared, --ttl 30m or --reason "why".';
  openPrompt(app, 'Reserve', { label: 'Globs', submit: (_, text) => runCommandWithText(app, 'reserve', text) }, help);
}
