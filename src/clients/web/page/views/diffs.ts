import { type Diff, describePathsWithReason } from '../../../../api/records/workspace.ts';
import { count } from '../../../../lib/text/phrases.ts';
import { printable } from '../../../../lib/text/printable.ts';
import { revertState } from '../../../common/describe-diff.ts';
import type { FilePatch } from '../../../common/parse-patch.ts';
import { ask, call } from '../api.ts';
import { el, empty, keyedList, link } from '../dom.ts';
import { exposed, patchLine, when, who } from '../format.ts';
import type { View } from '../view.ts';

// More would stall a phone.
const MOST_LINES_OF_A_FILE = 1500;

export function diffsView(): View {
  const element = el('section.stack');
  const show = keyedList<Diff>(
    element,
    (diff) => link('card', ['diffs', diff.id], ...summaryOf(diff)),
    empty('No changes yet', 'What each turn changes in the files appears here.'),
  );
  return { element, refresh: async () => show((await call('diffs.list', {})).reverse()) };
}

export function diffView(id: string): View {
  const element = el('section.stack', el('div.crumb', link('back', ['diffs'], '‹ Diffs')));
  let isLoaded = false;
  return {
    element,
    async refresh() {
      if (isLoaded) return;
      const diff = await ask<Diff & { patch: FilePatch[] }>(`diffs/${encodeURIComponent(id)}`);
      isLoaded = true;
      element.append(el('div.card', ...summaryOf(diff)), ...diff.patch.map(fileCard));
    },
  };
}

function summaryOf(diff: Diff): HTMLElement[] {
  const { agent, prompt, files, otherFiles, gitMove, createdAt } = diff;
  const state = revertState(diff);
  const names = [...files.map(({ path }) => path), ...otherFiles.map(describePathsWithReason)];
  const total = (field: 'additions' | 'deletions'): number => files.reduce((sum, file) => sum + file[field], 0);
  const size = [el('ins', `+${total('additions')}`), ' ', el('del', `−${total('deletions')}`)];
  return [
    el(
      'div.row',
      el('span', who(agent), ` ${count(names.length, 'file')} `, ...size, state && el('span.pill', state)),
      when(createdAt),
    ),
    el('p.clamp', printable(prompt)),
    el('small.clamp', exposed(names.join(', '))),
    ...(gitMove ? [el('small.clamp', exposed(gitMove))] : []),
  ];
}

function fileCard({ path, notes, hunks }: FilePatch): HTMLElement {
  const lines = hunks.flatMap(({ heading, lines }) => [heading, ...lines]);
  const rows = lines.slice(0, MOST_LINES_OF_A_FILE).map((line) => {
    if (typeof line === 'string') return el('div.muted', exposed(line));
    return patchLine(
      line.sign,
      el('span.number', String(line.after ?? line.before)),
      el('span', `${line.sign} ${exposed(line.text)}`),
    );
  });
  const rest = lines.length - rows.length;
  return el(
    'article.card',
    el('div.row', el('b', exposed(path)), el('small', exposed(notes.join(', ')))),
    rows.length > 0 && el('pre.patch', ...rows),
    rest > 0 && el('small', `${count(rest, 'more line')}; "colab diff" prints them all.`),
  );
}
