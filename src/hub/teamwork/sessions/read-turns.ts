import type { OutputOf, ParsedInputOf } from '../../../api/operations/index.ts';
import type { TranscriptEntry } from '../../../api/records/agents.ts';
import { redact } from '../../../lib/text/redact.ts';
import type { Transcripts } from '../../agents/transcripts/transcripts.ts';

const DEFAULT_TURNS = 3;
const MAX_TURNS = 20;
const MAX_ENTRY_LENGTHS = {
  prompt: 4000,
  answer: 8000,
  remark: 2000,
  tool: 600,
  result: 600,
  notice: 600,
  screen: 8000,
};
const MAX_TURN_LENGTH = 16_000;

/**
 * A range of an agent's turns, for another agent to read. Text is redacted before it is cut, so that no half of a
 * secret is left.
 */
export async function readTurns(
  transcripts: Transcripts,
  { agent, from, to }: ParsedInputOf<'sessions.turns'>,
): Promise<OutputOf<'sessions.turns'>> {
  const prompts = transcripts.promptsOf(agent);
  // What comes before the first prompt is a turn too, and is all that an agent without hooks has.
  const opening = await transcripts.read(agent, undefined, prompts[0]);
  const starts = opening.length > 0 ? [undefined, ...prompts] : prompts;
  const turnNumber = (turn: number): number => (turn < 0 ? starts.length + 1 + turn : turn);
  const wantedLast = Math.min(starts.length, turnNumber(to ?? -1));
  const first = Math.max(1, from === undefined ? wantedLast - DEFAULT_TURNS + 1 : turnNumber(from));
  const last = Math.min(wantedLast, first - 1 + MAX_TURNS);
  const read = async (): Promise<TranscriptEntry[]> =>
    prompts.length === 0 ? opening : transcripts.read(agent, starts[first - 1], starts[last]);
  const wanted: TranscriptEntry[][] = [];
  for (const entry of first > last ? [] : await read()) {
    if (entry.kind === 'prompt' || wanted.length === 0) wanted.push([]);
    wanted.at(-1)?.push(entry);
  }
  let redacted = 0;
  const describe = ({ kind, text }: TranscriptEntry): string => {
    const clean = redact(text);
    redacted += clean.secrets;
    return `${kind}: ${cutMiddle(clean.text, MAX_ENTRY_LENGTHS[kind])}`;
  };
  const turns = wanted
    .slice(0, last - first + 1)
    .map((turn, index) => ({ turn: first + index, text: cutMiddle(turn.map(describe).join('\n'), MAX_TURN_LENGTH) }));
  return { total: starts.length, turns, redacted };
}

/** Keeps both ends, which hold the question and the answer. */
function cutMiddle(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length / 2)}\n[…]\n${text.slice(-length / 2)}`;
}
