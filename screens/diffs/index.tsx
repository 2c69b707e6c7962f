import { type ReactNode, useMemo } from 'react';
import { filesOf } from '../../src/api/records/workspace.ts';
import { revertState } from '../../src/clients/common/describe-diff.ts';
import { readPatch } from '../../src/clients/common/read-patch.ts';
import { formatClockTime } from '../../src/lib/text/phrases.ts';
import { type App, copyToClipboard, listStateOf, openDialog, showToast, updateList } from '../kit/actions.ts';
import { Detail, Lines, ListDetail, Row, type Screen } from '../kit/components.ts';
import { declareKeys, query, useApp, useAppearance, useKeys, useList, useQuery, useWidth } from '../kit/hooks.ts';
import { nameLabel, span, wrapHard } from '../kit/text.ts';
import { changeSummary, type DiffItem, isUndone, keyOf, recentDiffs } from './items.ts';
import { noteLines } from './notes.ts';
import { offerRevert } from './revert.ts';
import { type ViewerRow, viewerRows } from './viewer.ts';

const STATUS_LETTERS = { added: 'A', modified: 'M', deleted: 'D', renamed: 'R' };

const patchOfDiff = query([], async (call, id) => {
  const bytes = Buffer.from((await call('diffs.get', { id })).patchBase64, 'base64');
  return { bytes, files: readPatch(bytes), leftOut: /^# (Left out: .*)/.exec(bytes.toString())?.[1] };
});

const KEYS = declareKeys({
  comment: { keys: ['c'], hint: 'comment', description: 'Comment on a line, to its agent' },
  'copy-patch': { keys: ['y'], hint: 'copy', description: "Copy the turn's patch" },
  revert: { keys: ['u'], hint: 'revert', description: 'Revert the turn' },
});

export const diffsScreen: Screen = { id: 'diffs', title: 'Diffs', Component: Diffs, keys: KEYS };

function Diffs(): ReactNode {
  const diffs = useQuery(recentDiffs);
  const items = useMemo(
    () =>
      diffs?.toReversed().flatMap((diff): DiffItem[] => [{ diff }, ...filesOf(diff).map((file) => ({ diff, file }))]),
    [diffs],
  );
  const list = useList(items, { getKey: keyOf, getText: filterTextOf });
  return (
    <ListDetail
      list={list}
      share={0.3}
      empty="No turn has changed a file yet. Each one that does appears here, to read, comment on or revert."
      ItemRow={DiffRow}
    >
      {list.selected && <DiffDetail item={list.selected} />}
    </ListDetail>
  );
}

function DiffRow({ item: { diff, file } }: { item: DiffItem }): ReactNode {
  const appearance = useAppearance();
  const muted = { fg: appearance.theme.muted };
  return file ? (
    <Row
      left={[span(`  ${STATUS_LETTERS[file.status]} `, muted), span(file.path, { strike: isUndone({ diff, file }) })]}
      right={changeSummary(file, appearance)}
    />
  ) : (
    <Row
      left={[nameLabel(diff.agent, appearance), span(` ${diff.prompt}`, muted)]}
      right={[span(revertState(diff) ?? formatClockTime(diff.createdAt), muted)]}
    />
  );
}

function DiffDetail({ item }: { item: DiffItem }): ReactNode {
  const { diff, file } = item;
  const app = useApp();
  const appearance = useAppearance();
  const { theme } = appearance;
  const width = useWidth();
  const patch = useQuery(patchOfDiff, diff.id);
  const onlyPath = file?.path;
  const patchRows = useMemo(
    () => viewerRows(patch?.files.filter(({ path }) => path === (onlyPath ?? path)) ?? [], theme, width),
    [patch, onlyPath, theme, width],
  );
  const notes = noteLines(item, theme, width).map((line) => ({ line }));
  const rows = notes.length > 0 ? [...notes, { line: [] }, ...patchRows] : patchRows;
  useKeys(KEYS, {
    comment: () => commentOnLine(app, item, rows),
    'copy-patch': patch && (() => copyToClipboard(app, patch.bytes, 'the patch')),
    revert: diff.revertedAt === null && (() => offerRevert(app, diff)),
  });
  const title = [nameLabel(diff.agent, appearance), span(` ${diff.id}  ${diff.prompt}`, { fg: theme.muted })];
  return (
    <Detail title={title} warning={patch?.leftOut} mode="cursor">
      <Lines lines={rows.map(({ line }) => line)} />
    </Detail>
  );
}

function filterTextOf({ diff, file }: DiffItem): string {
  return [diff.agent, diff.prompt, ...(file ? [file] : filesOf(diff)).map(({ path }) => path)].join(' ');
}

function commentOnLine(app: App, item: DiffItem, rows: ViewerRow[]): void {
  const { part, row = 0 } = listStateOf(app.state);
  const source = rows[Math.min(row, rows.length - 1)]?.source;
  if (!source || part !== 'detail') {
    const firstChange = rows.findIndex((each) => each.source && each.source.sign !== ' ');
    updateList(app, { part: 'detail', row: Math.max(0, firstChange) });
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
