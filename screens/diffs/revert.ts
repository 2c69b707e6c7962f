import { type Diff, filesOf } from '../../src/api/records/workspace.ts';
import { describeRevert } from '../../src/clients/common/describe-diff.ts';
import { messageOf } from '../../src/lib/errors.ts';
import { listFirstFew, pluralize } from '../../src/lib/text/phrases.ts';
import { type App, button, openQuestion, openTextDialog, showToast } from '../kit/actions.ts';

const PARTIAL_ADVICE = / To undo the rest: colab revert --partial .*$/;

export function offerRevert(app: App, diff: Diff): void {
  const irreversible = diff.otherFiles.filter(({ revertible }) => !revertible).map(({ path }) => path);
  const text = [
    `This undoes its change to ${pluralize(filesOf(diff).length - irreversible.length, 'file')}.`,
    irreversible.length > 0 && `It cannot undo ${listFirstFew(irreversible)}.`,
    'If later edits are in the way, nothing changes.',
  ];
  const title = diff.reverts ? 'Undo this revert?' : `Revert ${diff.agent}'s turn?`;
  openQuestion(app, title, text.filter(Boolean).join(' '), [
    button('y', 'revert', () => revert(app, diff, false)),
    button('n', 'keep'),
  ]);
}

async function revert(app: App, diff: Diff, partial: boolean): Promise<void> {
  try {
    const reverted = await app.client.call('diffs.revert', { id: diff.id, partial });
    if (reverted.remaining.length === 0) showToast(app, describeRevert(reverted));
    else openTextDialog(app, 'Revert', describeRevert(reverted));
  } catch (error) {
    if (!PARTIAL_ADVICE.test(messageOf(error))) throw error;
    const text = messageOf(error).replace(PARTIAL_ADVICE, '');
    openQuestion(app, 'Revert the rest?', text, [
      button('y', 'revert the rest', () => revert(app, diff, true)),
      button('n', 'keep'),
    ]);
  }
}
