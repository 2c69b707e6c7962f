import { MAX_BODY_BYTES } from '../../../api/records/mail.ts';
import type { PasteEvent } from '../input/key.ts';
import { isFiltering } from '../lists/list-state.ts';
import { isOnDashboard, type State, topDialog } from '../state.ts';

const MAX_SEARCH_LENGTH = 2000;

/**
 * The error to show if a paste is too long for where it would go. A field's whole text is laid out at each key, so a
 * huge text would stall the console.
 */
export function describeOversizedPaste(state: State, { text, isTooLong }: PasteEvent): string | undefined {
  const dialog = topDialog(state);
  const focus = !dialog && isOnDashboard(state) ? state.focus : undefined;
  if (focus === 'pane') return isTooLong && 'Nothing was pasted: it is over 8 MB.';
  if (focus === 'copy' || (!dialog && isFiltering(state)))
    return isTooLong || text.length > MAX_SEARCH_LENGTH
      ? 'Nothing was pasted: a search may be 2,000 characters.'
      : undefined;
  const present = dialog?.field.text ?? state.draft.text;
  if (!isTooLong && Buffer.byteLength(present) + Buffer.byteLength(text) <= MAX_BODY_BYTES) return undefined;
  return 'Nothing was pasted: a message may be 1 MB. Put the text in a file and mention that.';
}
