import { distance } from 'fastest-levenshtein';

/** A sentence to append to an error, or nothing when no candidate is near enough. */
export function didYouMean(typed: string, candidates: readonly string[], prefix = ''): string {
  const nearest = closestWord(typed, candidates);
  return nearest === undefined ? '' : ` Did you mean ${prefix}${nearest}?`;
}

function closestWord(typed: string, candidates: readonly string[]): string | undefined {
  const word = typed.toLowerCase();
  const tolerance = Math.max(2, Math.floor(word.length / 3));
  return candidates
    .map((candidate) => ({
      candidate,
      edits: word !== '' && candidate.startsWith(word) ? 1 : distance(word, candidate.toLowerCase()),
    }))
    .filter(({ edits }) => edits <= tolerance && edits < Math.max(2, word.length))
    .sort((a, b) => a.edits - b.edits)[0]?.candidate;
}
