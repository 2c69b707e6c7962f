import { sameContent } from '../contents.ts';
import { joinFields, type RawPath, same, type Version } from '../entries.ts';
import type { Shadow } from '../shadow.ts';
import type { SeenChange } from '../snapshots/snapshot.ts';
import { baselineOf, type GitEffects, versionsIn } from './baseline.ts';
import { convertedPaths, type Source } from './deltas.ts';

const FILES_AT_ONCE = 64;

/** Takes out of each change what git did to the file. Adds to `shown` the sources that turn out to have changed a file. */
export async function withoutEffects(
  shadow: Shadow,
  changes: SeenChange[],
  effectsOn: (path: RawPath) => GitEffects,
  shown: Set<Source>,
): Promise<SeenChange[]> {
  const own: SeenChange[] = [];
  const mixed: Array<{ change: SeenChange; effects: GitEffects }> = [];
  for (const change of changes) {
    const effects = effectsOn(change.path);
    const { head, ownCommits } = effects;
    const isCheckedOut =
      head && ownCommits.length === 0 && same(head.before, change.before) && same(head.after, change.after);
    if (!head && effects.stashed.length + effects.merged.length === 0) own.push(change);
    else if (!isCheckedOut) mixed.push({ change, effects });
  }
  if (mixed.length === 0) return own;
  const converted = await convertedPaths(shadow.tree, joinFields(mixed.map(({ change }) => change.path)));
  // Git's version of such a file cannot be merged with the disk's.
  const readable = mixed.filter(({ change, effects }) => !converted.has(change.path) || effects.ownCommits.length > 0);
  for (let start = 0; start < readable.length; start += FILES_AT_ONCE) {
    const batch = readable.slice(start, start + FILES_AT_ONCE);
    const load = await shadow.load(
      batch.flatMap(({ change, effects }) => [change.before, change.after, ...versionsIn(effects)]),
    );
    for (const { change, effects } of batch) {
      const baseline = converted.has(change.path) ? undefined : await baselineOf(shadow, change, effects, load);
      for (const source of baseline?.sources ?? []) shown.add(source);
      if (!baseline) own.push(change);
      else
        own.push(
          ...(await startingFromContent(
            shadow,
            { ...change, uncertain: baseline.uncertain },
            baseline.content,
            effects,
            load,
          )),
        );
    }
  }
  return own;
}

async function startingFromContent(
  shadow: Shadow,
  change: SeenChange,
  content: Buffer | null,
  { head, ownCommits, stashed, merged }: GitEffects,
  load: (version: Version) => Buffer | null,
): Promise<SeenChange[]> {
  const { before, after } = change;
  if (content === null) return startingFrom(change, null);
  const hasGitSetMode = head && ownCommits.length === 0 && head.before?.mode !== head.after?.mode;
  const fromSources = [...stashed, ...merged].some((each) => each.change.before?.mode !== each.change.after?.mode);
  const mode =
    (hasGitSetMode ? head.after : fromSources ? after : before)?.mode ??
    (before ?? head?.after ?? after)?.mode ??
    '100644';
  const known = [before, after].find((version) => sameContent(load(version), content));
  return startingFrom(change, { mode, oid: known?.oid ?? (await shadow.write(content)) });
}

/** The change from what git left, or none if that is how the file still is. */
export function startingFrom(change: SeenChange, start: Version): SeenChange[] {
  if (same(start, change.before)) return [change];
  if (same(start, change.after)) return [];
  // Git writes a file anew, and so gives it its permissions too.
  const permissions = start?.mode === change.after?.mode ? change.after?.permissions : undefined;
  return [{ ...change, before: start && { ...start, permissions } }];
}
