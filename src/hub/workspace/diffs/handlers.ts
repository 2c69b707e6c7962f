import type { HandlersOf } from '../../../api/operations/index.ts';
import type { Diffs } from './diffs.ts';

export function diffHandlers({ diffs }: { diffs: Diffs }): HandlersOf<'diffs'> {
  return {
    'diffs.list': (query) => diffs.list(query),
    'diffs.get': ({ id }) => diffs.get(id),
    'diffs.revert': ({ id, partial }) => diffs.revert(id, partial),
  };
}
