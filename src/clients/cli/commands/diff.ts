import { decodePatch } from '../../../lib/text/decode-patch.ts';
import { printable } from '../../../lib/text/printable.ts';
import type { Output } from '../../common/commands/define.ts';
import { withHub } from '../with-hub.ts';

export async function printDiff({ id, json }: { id: string; json?: boolean }): Promise<Output | undefined> {
  const diff = await withHub({}, ({ call }) => call('diffs.get', { id }));
  const patch = Buffer.from(diff.patchBase64, 'base64');
  if (json) return { data: { ...diff, patch: decodePatch(patch) }, text: '' };
  // A pipe gets the exact bytes, for git apply.
  process.stdout.write(process.stdout.isTTY ? printable(decodePatch(patch)) : patch);
  return undefined;
}
