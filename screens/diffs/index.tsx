import { type Diff, filesOf } from '../../src/api/records/workspace.ts';
import { revertState } from '../../src/clients/common/describe-diff.ts';
import type { FilePatch } from '../../src/clients/common/parse-patch.ts';
import { readPatch } from '../../src/clients/common/read-patch.ts';
import { nameLabel } from '../../src/clients/console/components/agent-labels.ts';
import { contentSize } from '../../src/clients/console/components/panel.tsx';
import { copyToClipboard } from '../../src/clients/console/desktop.ts';
import { openDialog } from '../../src/clients/console/dialogs/open.ts';
import { listScreen } from '../../src/clients/console/lists/list-screen.tsx';
import { listStateOf, updateList } from '../../src/clients/console/lists/list-state.ts';
import { detailWindow, type ListSpec, listLayout, selectedItem } from '../../src/clients/console/lists/use-list.ts';
import { memo } from '../../src/clients/console/memo.ts';
import type { App } from '../../src/clients/console/model.ts';
import { query, whileOn } from '../../src/clients/console/queries.ts';
import type { State } from '../../src/clients/console/state.ts';
import { alignLeftAndRight, type Line, span } from '../../src/clients/console/text/spans.ts';
import { wrapHard } from '../../src/clients/console/text/wrap.ts';
import { showToast } from '../../src/clients/console/toast.ts';
import { clock } from '../../src/lib/text/phrases.ts';
import type { Theme } from '../../themes/theme.ts';
import { changeSummary, type DiffItem, diffs, isUndone, keyOf } from './items.ts';
import { noteLines } from './notes.ts';
import { offerRevert } from './revert.ts';
import { type ViewerRow, viewerRows } from './viewer.ts';

const ID = 'diffs';
const STATUS_LETTERS = { added: 'A', modified: 'M', deleted: 'D', renamed: 'R' };

const patch = query(
  [],
  async (call, id) => {
    const bytes = Buffer.from((await call('diffs.get', { id })).patchBase64, 'base64');
    const text = bytes.toString();
    return { bytes, files: readPatch(bytes), leftOut: /^# (Left out: .*)/.exec(text)?.[1] };
  },
  whileOn(ID, (state) => selectedItem(spec, state)?.diff.id),
);

const itemsOf = memo((turns: Diff[] | undefined) =>
  turns?.toReversed().flatMap((diff): DiffItem[] => [{ diff }, ...filesOf(diff).map((file) => ({ diff, file }))]),
);

const rowsOf = memo((files: FilePatch[] | undefined, only: string | undefined, theme: Theme, width: number) =>
  viewerRows(files?.filter(({ path }) => only === undefined || path === only) ?? [], theme, width),
);

const spec: ListSpec<DiffItem> = {
  id: ID,
  title: 'Diffs',
  share: 0.3,
  queries: [diffs, patch],
  items: (state) => itemsOf(diffs.of(state)),
  key: keyOf,
  text: ({ diff, file }) =>
    [diff.agent, diff.prompt, ...(file ? [file] : filesOf(diff)).map(({ path }) => path)].join(' '),
  row,
  empty: 'No turn has changed a file yet. Each one that does appears here, to read, comment on or revert.',
  detailTitle: ({ diff }, state) => [
    nameLabel(diff.agent, state),
    span(` ${diff.id}  ${diff.prompt}`, { fg: state.theme.muted }),
  ],
  detailNote: (_, state) => patch.of(state)?.leftOut,
  detail: (item, state) => viewer(item, state).map(({ line }) => line),
  detailMode: 'cursor',
  actions: [
    { id: 'comment', keys: ['c'], hint: 'comment', description: 'Comment on a line, to its agent', run: comment },
    {
      id: 'copy-patch',
      keys: ['y'],
      hint: 'copy',
      description: "Copy the turn's patch",
      when: (_, state) => patch.of(state) !== undefined,
      run: (app) => copyToClipboard(app, patch.of(app.state)?.bytes ?? '', 'the patch'),
    },
    {
      id: 'revert',
      keys: ['u'],
      hint: 'revert',
      description: 'Revert the turn',
      when: ({ diff }) => diff.revertedAt === null,
      run: offerRevert,
    },
  ],
};

export const diffsScreen = listScreen(spec);

function viewer(item: DiffItem, state: State): ViewerRow[] {
  const { width } = contentSize(listLayout(spec, state).detail);
  const rows = rowsOf(patch.of(state)?.files, item.file?.path, state.theme, width);
  const notes = noteLines(item, state.theme, width).map((line) => ({ line }));
  return notes.length > 0 ? [...notes, { line: [] }, ...rows] : rows;
}

function row({ diff, file }: DiffItem, state: State, width: number): Line {
  const muted = { fg: state.theme.muted };
  if (file)
    return alignLeftAndRight(
      [span(`  ${STATUS_LETTERS[file.status]} `, muted), span(file.path, { strike: isUndone({ diff, file }) })],
      changeSummary(file, state),
      width,
    );
  const right = span(revertState(diff) ?? clock(diff.createdAt), muted);
  return alignLeftAndRight([nameLabel(diff.agent, state), span(` ${diff.prompt}`, muted)], [right], width);
}

function comment(app: App, item: DiffItem): void {
  const rows = viewer(item, app.state);
  const source = rows[detailWindow(spec, app.state).row]?.source;
  if (!source || listStateOf(app.state).part !== 'detail') {
    updateList(app, {
      part: 'detail',
      row: Math.max(
        0,
        rows.findIndex((each) => each.source && each.source.sign !== ' '),
      ),
    });
    showToast(app, 'Choose a line with j and k, then press c.');
    return;
  }
  const { agent, id } = item.diff;
  const where = `${source.path}:${source.after ?? source.before}`;
  const quoted = `${source.sign}${source.text.slice(0, 500)}`;
  const submit = async (_: App, text: string): Promise<void> => {
    await app.client.call('mail.send', {
      to: [agent],
      body: `On \`${where}\` of your change ${id}:\n\n~~~~diff\n${quoted}\n~~~~\n\n${text}`,
    });
    showToast(app, `Sent to ${agent}.`);
  };
  openDialog(app, {
    title: `Comment to ${agent} on ${where}`,
    body: (_, width) => wrapHard([span(quoted)], width),
    field: { label: 'Comment', verb: 'send', submit },
  });
}
