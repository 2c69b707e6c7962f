import { posix } from 'node:path';
import { excerpt, someOf } from '../../../../lib/text/phrases.ts';
import { printable } from '../../../../lib/text/printable.ts';
import { shown } from '../../../../policy/follow/follow.ts';
import { joinWords } from '../../../../policy/shell/word.ts';
import { holdersOf, holding } from '../phrases.ts';
import type { GitEffect } from './effects.ts';
import type { Division } from './holders.ts';
import { filesToOffer } from './replacement.ts';

/** A command that may not run. */
export interface Stop {
  effect: GitEffect;
  division: Division;
  replacement?: string;
}

const MAX_QUOTED = 80;

/** What the agent is told. Each replacement has a line of its own, so that it can be copied whole. */
export function refusalOf(stops: Stop[]): string {
  const holders = someOf(holdersOf(stops.flatMap(({ division }) => [...division.obstacles.keys()])));
  const ending = `This call did not run. If you need those files too, ask ${holders} with send_message to commit or release them.`;
  return [...new Set(stops.map(explained)), ending].join('\n');
}

function explained(stop: Stop): string {
  const { git, verb, advice } = stop.effect;
  const { obstacles } = stop.division;
  const [step] = git.source.route;
  const command = quoted(joinWords(git.source.argv).text) + (step ? `, which ${quoted(step.name)} runs,` : '');
  const files = someOf([...obstacles.values()].flat());
  const reason = `${command} would ${verb} uncommitted work in ${files}: ${someOf([...obstacles.keys()].map(holding), '; ')}.`;
  return printable([reason, advice, wayOn(stop)].filter(Boolean).join(' '));
}

function wayOn({ effect: { instead, folder }, division, replacement }: Stop): string | undefined {
  if (!instead?.paths) return replacement && offered(replacement, '');
  const { own, unclaimed } = division;
  if (filesToOffer(division).length === 0)
    return replacement ? offered(replacement, '') : 'None of the work that it would reach is yours.';
  if (!replacement) return `Name your own files, as in ${quoted(`git ${instead.args.join(' ')} -- PATH`)}.`;
  if (own.length === 0) return offered(replacement, ', less any files that are not yours');
  const more = someOf(unclaimed.map((file) => posix.relative(folder.path, file)));
  return offered(replacement, more && `, and add any of these that are yours too (${more})`);
}

function offered(replacement: string, caveat: string): string {
  const gaps = replacement.includes('…') ? ', with your own text for the "…"' : '';
  return `Run this in its place${gaps}${caveat}:\n  ${replacement}`;
}

function quoted(text: string): string {
  return `"${excerpt(shown(text), MAX_QUOTED)}"`;
}
