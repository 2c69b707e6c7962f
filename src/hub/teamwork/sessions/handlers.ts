import type { HandlersOf } from '../../../api/operations/index.ts';
import { formatDateAndTime } from '../../../lib/text/phrases.ts';
import type { LiveSettings } from '../../../settings/live.ts';
import { rereadSettings } from '../../agents/launch/restart-specs.ts';
import { toSavedSession } from './archive.ts';
import { type HandoffServices, handOff } from './handoff.ts';
import type { OutageHandoffs } from './outage-handoffs.ts';
import { readTurns } from './read-turns.ts';
import type { Sessions } from './sessions.ts';

export function sessionHandlers(
  services: HandoffServices & { sessions: Sessions; outageHandoffs: OutageHandoffs; settings: LiveSettings },
): HandlersOf<'sessions'> {
  const { roster, sessions, transcripts, mailer, settings } = services;
  return {
    'sessions.list': () => sessions.archive.list().map(toSavedSession),
    'sessions.save': ({ name }) => toSavedSession(sessions.save(name)),
    'sessions.fresh': ({ origin }) =>
      roster.inOrder(async () => {
        const problems = rereadSettings(settings, origin);
        const session = await sessions.startFresh(origin);
        // The notices come last, or they would be archived with the old chat.
        for (const problem of problems) mailer.postNotice(problem);
        return toSavedSession(session);
      }),
    'sessions.resume': ({ name, origin }) =>
      roster.inOrder(async () => {
        const hasConversations = roster.all().some((agent) => sessions.conversationOf(agent));
        const wereAllStopped = !name && hasConversations && roster.all().every(({ state }) => state === 'exited');
        const session = wereAllStopped ? sessions.save() : sessions.archive.find(name);
        // The present conversations are saved first, so that they can be resumed later.
        if (hasConversations && !wereAllStopped) sessions.save();
        const warnings = [...rereadSettings(settings, origin), ...(await sessions.restore(session.seats, origin))];
        mailer.postNotice(
          `Resumed the session ${session.name ?? session.id}, of ${formatDateAndTime(session.savedAt)}.`,
        );
        return { ...toSavedSession(session), warnings };
      }),
    'sessions.fork': ({ name, as, origin }) =>
      roster.inOrder(async () => {
        for (const problem of rereadSettings(settings, origin)) mailer.postNotice(problem);
        return (await sessions.fork(name, as, origin)).describe();
      }),
    'sessions.handOff': async (request) => ({
      id: services.outageHandoffs.handOffIfInOutage(request) ?? (await handOff(request, services)),
    }),
    'sessions.turns': (range) => readTurns(transcripts, range),
  };
}
