import { posix } from 'node:path';
import { excerpt, listFirstFew } from '../../../../lib/text/phrases.ts';
import { printable } from '../../../../lib/text/printable.ts';
import { displayText, joinWords } from '../../../../policy/shell/word.ts';
import { describeReservation, holdersOf } from '../phrases.ts';
import type { CommandEffect } from './call-effects.ts';
import { filesToOffer } from './replacement.ts';
import type { FilesByOwner } from './work-owners.ts';

export interface RefusedCommand {
  effect: CommandEffect;
  filesByOwner: FilesByOwner;
  replacementText?: string;
}

const MAX_QUOTED_LENGTH = 80;

/** The text that the agent gets. Each replacement has a line of its own, so that it can be copied whole. */
export function refusalOf(refused: RefusedCommand[]): string {
  const holders = listFirstFew(holdersOf(refused.flatMap(({ filesByOwner }) => [...filesByOwner.blockers.keys()])));
  const ending = `This call did not run. If you need those files too, ask ${holders} with send_message to commit or release them.`;
  return [...new Set(refused.map(explainRefusal)), ending].join('\n');
}

function explainRefusal(refusedCommand: RefusedCommand): string {
  const { git, verb, advice } = refusedCommand.effect;
  const { blockers } = refusedCommand.filesByOwner;
  const [step] = git.source.route;
  const command = quoted(joinWords(git.source.argv).text) + (step ? `, which ${quoted(step.name)} runs,` : '');
  const files = listFirstFew([...blockers.values()].flat());
  const reason = `${command} would ${verb} uncommitted work in ${files}: ${listFirstFew([...blockers.keys()].map(describeReservation), '; ')}.`;
  return printable([reason, advice, describeAlternative(refusedCommand)].filter(Boolean).join(' '));
}

function describeAlternative({
  effect: { replacement, folder },
  filesByOwner,
  replacementText,
}: RefusedCommand): string | undefined {
  if (!replacement?.paths) return replacementText && offerReplacement(replacementText, '');
  const { own, unclaimed } = filesByOwner;
  if (filesToOffer(filesByOwner).length === 0)
    return replacementText ? offerReplacement(replacementText, '') : 'None of the work that it would reach is yours.';
  if (!replacementText) return `Name your own files, as in ${quoted(`git ${replacement.args.join(' ')} -- PATH`)}.`;
  if (own.length === 0) return offerReplacement(replacementText, ', less any files that are not yours');
  const more = listFirstFew(unclaimed.map((file) => posix.relative(folder.path, file)));
  return offerReplacement(replacementText, more && `, and add any of these that are yours too (${more})`);
}

function offerReplacement(replacementText: string, caveat: string): string {
  const ellipsisNote = replacementText.includes('…') ? ', with your own text for the "…"' : '';
  return `Run this in its place${ellipsisNote}${caveat}:\n  ${replacementText}`;
}

function quoted(text: string): string {
  return `"${excerpt(displayText(text), MAX_QUOTED_LENGTH)}"`;
}
