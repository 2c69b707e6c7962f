export type ReviewVerdict = 'approve' | 'revise';

export const VERDICT_REQUEST =
  'End with one line: "VERDICT: APPROVE", or "VERDICT: REVISE" if the work must go back, having said what to change.';

const APPROVE_WORDS = 'approved?|lgtm|looks good(?: to me)?|accept(?:ed)?|ship it';
const REVISE_WORDS =
  'revise|reject(?:ed)?|changes (?:requested|required|needed)|request(?:ing)? changes|needs? (?:changes|work|revision)|not approved?|(?:do not|cannot) approve|send (?:it )?back';

// "Passed" and "failed" count only after the label "Verdict:", since a review also says them of tests.
const OPENS_WITH_APPROVAL = new RegExp(`^(?:${APPROVE_WORDS}|pass(?:ed)?)\\b`, 'i');
const OPENS_WITH_REVISE = new RegExp(`^(?:${REVISE_WORDS}|fail(?:ed)?)\\b`, 'i');
// With no label, the words must stand alone: "Rejected promises are handled" is no verdict.
const UNLABELLED_VERDICT = new RegExp(
  `^\\W*(?:I )?(revise\\b|lgtm\\b|(?:${APPROVE_WORDS}|${REVISE_WORDS})(?= ?(?:[^\\w ]|$)))`,
  'i',
);
const LABEL = /\bverdict\b(?: is\b)?(\W{1,20})/i;
const LABEL_AS_HEADING = /\bverdict[ :]*\n\s*/gi;
const BOTH_CHOICES = /(?:verdict\W{1,4})?approve\W{0,4}(?:or|\/|\|)\W{0,4}(?:verdict\W{1,4})?revise/gi;
const QUOTED_LINE = /^ *>.*/gm;
const MULTILINE_CODE_BLOCK = /^```.*\n(?:(?!```).*\n){2,}```$/gm;
const HYPOTHETICAL = /\b(?:if|unless|until|once|before|would|asked|end with)\b/i;
const NEGATED_CLAUSE = /(?:\b(?:not|cannot|never)|n['’]t)\b[^,;]{0,80}$/i;
const CONDITION = /\b(?:if|unless|until|once|after|provided|pending|assuming|subject to|must)\b|\?/i;
const OBJECTION = /\b(?:but|however|except|although|must)\b/i;

const PLAIN_YES = /^\W*(?:y|yes|ok|okay|fine|go on|go ahead|continue)\W*$/i;
const OPENS_WITH_NO = /^\W*(no?|not|nope|never|don['’]?t|do not|wait|hold|stop|cancel|abort|deny)\b/i;

/**
 * The verdict in a reviewer's answer, or undefined if there is no clear one. Asking again is cheap, and a wrong
 * approval is not.
 */
export function verdictOf(answer: string): ReviewVerdict | undefined {
  const sentences = unquotedSentences(answer);
  const labelled = sentences.flatMap(afterLabel).at(-1);
  if (labelled !== undefined) return verdictIn(labelled);
  const verdicts = [sentences[0] ?? '', sentences.at(-1) ?? ''].flatMap((sentence) => {
    const words = UNLABELLED_VERDICT.exec(sentence)?.[1];
    return (words && verdictIn(sentence.slice(sentence.indexOf(words)))) || [];
  });
  if (!verdicts.includes('approve')) return verdicts[0];
  return verdicts.includes('revise') || sentences.some((each) => OBJECTION.test(each)) ? undefined : 'approve';
}

/** The verdict of a human who was asked for one, and who may also say just yes or no. */
export function humanVerdictOf(reply: string): ReviewVerdict | undefined {
  if (PLAIN_YES.test(reply)) return 'approve';
  // "No problems" is not a no.
  return /^\W*no ?(?:[^\w ]|$)/i.test(reply) ? 'revise' : verdictOf(reply);
}

/** Whether a reply passes an `ask_human` step, whose question may be an open one. */
export function humanAgrees(reply: string): boolean {
  const opening = reply.replace(/^\W+/, '').replaceAll('_', ' ');
  return !OPENS_WITH_NO.test(reply) && !OPENS_WITH_REVISE.test(opening) && verdictOf(reply) !== 'revise';
}

/**
 * The answer's sentences, without Markdown's emphasis and without what it only quotes, such as the request for a
 * verdict.
 */
function unquotedSentences(answer: string): string[] {
  return answer
    .replace(/\r/g, '')
    .replace(MULTILINE_CODE_BLOCK, '')
    .replace(QUOTED_LINE, '')
    .replace(/[*`]/g, '')
    .replaceAll('_', ' ')
    .replace(BOTH_CHOICES, 'either')
    .replace(LABEL_AS_HEADING, 'verdict: ')
    .split(/\n|(?<=[.!?]) /)
    .map((sentence) => sentence.trim())
    .filter((sentence) => /\w/.test(sentence));
}

/** What follows "Verdict:", unless the sentence only speaks of a verdict, as in "I cannot say VERDICT: APPROVE". */
function afterLabel(sentence: string): string[] {
  const label = LABEL.exec(sentence);
  const before = sentence.slice(0, label?.index);
  if (!label || HYPOTHETICAL.test(before) || NEGATED_CLAUSE.test(before)) return [];
  const rest = sentence.slice(label.index + label[0].length);
  return label[1]?.includes(':') || verdictIn(rest) ? [rest] : [];
}

function verdictIn(words: string): ReviewVerdict | undefined {
  if (OPENS_WITH_REVISE.test(words)) return 'revise';
  return OPENS_WITH_APPROVAL.test(words) && !CONDITION.test(words) ? 'approve' : undefined;
}
