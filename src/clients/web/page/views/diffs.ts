import { type Diff, describePathsWithReason } from '../../../../api/records/workspace.ts';
import { pluralize } from '../../../../lib/text/phrases.ts';
import { printable } from '../../../../lib/text/printable.ts';
import { revertState } from '../../../common/describe-diff.ts';
import type { FilePatch } from '../../../common/parse-patch.ts';
import { call, fetchJson } from '../api.ts';
import { el, emptyState, keyedList, link } from '../dom.ts';
import { agentLabel, patchLine, showHiddenCharacters, timeLabel } from '../format.ts';
import type { View } from '../view.ts';

// Drawing more lines would stall a phone.
const MAX_LINES_PER_FILE = 1500;

export function diffsView(): View {
  const element = el('section.stack');
  const show = keyedList<Diff>(
    element,
    (diff) => link('card', ['diffs', diff.id], ...summaryOf(diff)),
    emptyState('No changes yet', 'What each turn changes in the files appears here.'),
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
      const diff = await fetchJson<Diff & { patch: FilePatch[] }>(`diffs/${encodeURIComponent(id)}`);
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
      el('span', agentLabel(agent), ` ${pluralize(names.length, 'file')} `, ...size, state && el('span.pill', state)),
      timeLabel(createdAt),
    ),
    el('p.clamp', printable(prompt)),
    el('small.clamp', showHiddenCharacters(names.join(', '))),
    ...(gitMove ? [el('small.clamp', showHiddenCharacters(gitMove))] : []),
  ];
}

function fileCard({ path, notes, hunks }: FilePatch): HTMLElement {
  const lines = hunks.flatMap(({ heading, lines }) => [heading, ...lines]);
  const rows = lines.slice(0, MAX_LINES_PER_FILE).map((line) => {
    if (typeof line === 'string') return el('div.muted', showHiddenCharacters(line));
    return patchLine(
      line.sign,
      el('span.number', String(line.after ?? line.before)),
      el('span', `${line.sign} ${showHiddenCharacters(line.text)}`),
    );
  });
  const rest = lines.length - rows.length;
  return el(
    'article.card',
    el('div.row', el('b', showHiddenCharacters(path)), el('small', showHiddenCharacters(notes.join(', ')))),
    rows.length > 0 && el('pre.patch', ...rows),
    rest > 0 && el('small', `${pluralize(rest, 'more line')}; "colab diff" prints them all.`),
  );
}
