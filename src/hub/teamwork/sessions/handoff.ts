import type { ParsedInputOf } from '../../../api/operations/index.ts';
import { HUMAN } from '../../../api/records/mail.ts';
import { filesOf, hasOwnChanges } from '../../../api/records/workspace.ts';
import { ColabError } from '../../../lib/errors.ts';
import { blockQuote, excerpt, fencedCodeBlock } from '../../../lib/text/phrases.ts';
import { printableLine } from '../../../lib/text/printable.ts';
import { redact } from '../../../lib/text/redact.ts';
import type { Roster } from '../../agents/roster.ts';
import type { Transcripts } from '../../agents/transcripts/transcripts.ts';
import { withoutEnvelope } from '../../mail/delivery/envelope.ts';
import type { Directory } from '../../mail/routing/directory.ts';
import type { Mailer } from '../../mail/routing/mailer.ts';
import type { Store } from '../../store/store.ts';
import type { Diffs } from '../../workspace/diffs/diffs.ts';
import type { Reservations } from '../../workspace/reservations/reservations.ts';
import type { Tasks } from '../tasks/tasks.ts';
import { isModeNotice } from '../teams/mode-notice.ts';
import { readTurns } from './read-turns.ts';

const MAX_RECENT_DIFFS = 10;
const MAX_RECENT_REQUESTS = 3;

export interface HandoffServices {
  store: Store;
  roster: Roster;
  directory: Directory;
  mailer: Mailer;
  transcripts: Transcripts;
  diffs: Diffs;
  tasks: Tasks;
  reservations: Reservations;
}

/**
 * Moves an agent's tasks and reservations to another agent, and sends that agent a briefing. Returns the message's id.
 */
export async function handOff(
  { from, to, note }: ParsedInputOf<'sessions.handOff'>,
  services: HandoffServices,
): Promise<string> {
  const { store, roster, directory, mailer, transcripts } = services;
  if (directory.resolve([to], HUMAN)[0] !== to || from === to)
    throw new ColabError('A handoff goes from one agent to one other.', 'usage');
  const latest = await readTurns(transcripts, { agent: from });
  const goal = userRequestsIn(transcripts.promptsOf(from).map((position) => transcripts.textAt(position)));
  return store.transaction(() => {
    const briefing = [
      `Take over from ${from}.`,
      note.trim() && blockQuote(note.trim()),
      listSection('The goal, as the user put it', goal),
      moveTasksAndReservations(from, to, services),
    ];
    const turns = latest.turns.map(
      ({ turn, text }) => `## Its turn ${turn} (read_turns has more)\n\n${fencedCodeBlock(text)}`,
    );
    if (roster.find(from)?.runtime) mailer.sendWithoutWaking(from, `Your work has been handed to ${to}.`);
    return mailer.sendFromColab([to], briefing.filter(Boolean).join('\n\n'), {
      from: HUMAN,
      inlined: turns.join('\n\n'),
    });
  });
}

/** Returns the part of a briefing that lists what was moved, and the recent diffs of `from`. */
export function moveTasksAndReservations(
  from: string,
  to: string,
  { tasks, reservations, diffs }: HandoffServices,
): string {
  const changes = diffs
    .list({ agent: from, limit: MAX_RECENT_DIFFS })
    .filter(hasOwnChanges)
    .map((diff) => {
      const paths = filesOf(diff).map(({ path }) => path);
      return `${diff.id}: ${excerpt(paths.join(', '), 500)}`;
    });
  return [
    listSection('Tasks that are now yours', tasks.handOff(from, to)),
    listSection(
      'Reservations that are now yours',
      reservations.handOff(from, to).map(({ pattern }) => pattern),
    ),
    listSection('Its changes ("colab diff ID" prints one)', changes),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function listSection(title: string, lines: string[]): string {
  return lines.length > 0 ? `## ${title}\n\n${lines.map((line) => `- ${printableLine(line)}`).join('\n')}` : '';
}

/** The user's first request and the latest ones. A change of mode is left out, since every agent is sent the mode. */
function userRequestsIn(prompts: string[]): string[] {
  const requests = prompts
    .filter((text) => !/^\[colab (resumes |message \w+ from (?!human\b))/.test(text))
    .map((text) => withoutEnvelope(text))
    .filter((text) => !isModeNotice(text));
  return [...new Set([...requests.slice(0, 1), ...requests.slice(-MAX_RECENT_REQUESTS)])].map((text) =>
    excerpt(redact(text).text, 1000),
  );
}
