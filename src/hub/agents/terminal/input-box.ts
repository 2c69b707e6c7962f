import type { IBuffer, IBufferCell, IBufferLine, Terminal } from '@xterm/headless';

/** `absent` means that something else, such as a menu, has the keyboard. */
export type InputBox = 'empty' | 'draft' | 'absent';

// One symbol and a space, perhaps inside a border. `!` and `#` mark shell and memory modes.
const PROMPT = /^[\s│]*[^\s│\p{L}\p{N}!#]\s/u;
// OpenCode has no prompt, but a bar beside each row of its box.
const OPENCODE_BAR = /^\s*┃ {2}/;
const MAX_DRAFT_ROWS = 40;

/**
 * Reads an agent CLI's input box by its shape, never by its words: each CLI keeps the terminal's
 * cursor at the insertion point, even while hiding it, and greys out what the user did not type.
 */
export function readInputBox(terminal: Terminal): InputBox {
  const buffer = terminal.buffer.active;
  const cursorRow = buffer.baseY + buffer.cursorY;
  const line = buffer.getLine(cursorRow);
  const before = line?.translateToString(false, 0, buffer.cursorX) ?? '';
  const margin = OPENCODE_BAR.exec(before)?.[0];
  if (margin !== undefined) return margin === before ? readOpencodeBox(buffer, cursorRow) : 'draft';
  const prompt = PROMPT.exec(before)?.[0];
  if (line && prompt === before) return hasTypedText(line, buffer.cursorX) ? 'draft' : 'empty';
  if (prompt !== undefined) return 'draft';
  for (let row = cursorRow; row > Math.max(0, cursorRow - MAX_DRAFT_ROWS); row--) {
    // A draft's later rows are indented under its first.
    if (!buffer.getLine(row)?.translateToString().startsWith('  ')) break;
    if (PROMPT.test(buffer.getLine(row - 1)?.translateToString() ?? '')) return 'draft';
  }
  return 'absent';
}

// An empty box is a blank row, the cursor's row, another blank row and the name of its mode, above its lower edge.
function readOpencodeBox(buffer: IBuffer, row: number): InputBox {
  const { cursorX } = buffer;
  const textAt = (offset: number, from = cursorX): string =>
    buffer.getLine(row + offset)?.translateToString(false, from, cursorX + 6) ?? '';
  const isInBox = (offset: number): boolean => textAt(offset, cursorX - 3).startsWith('┃');
  // In shell mode, what is typed runs as a command.
  if (textAt(2) === 'Shell ') return 'absent';
  const cell = buffer.getLine(row)?.getCell(cursorX);
  const isTyped = textAt(0).trim() !== '' && cell !== undefined && !isGreyedOut(cell);
  return isTyped || (textAt(-1) + textAt(1)).trim() !== '' || isInBox(3) ? 'draft' : 'empty';
}

function hasTypedText(line: IBufferLine, cursor: number): boolean {
  const cells = Array.from({ length: line.length - cursor }, (_, offset) => line.getCell(cursor + offset));
  const [first, second] = cells.flatMap((cell) => (cell && /[^\s│]/.test(cell.getChars()) ? [cell] : []));
  // A cursor that the CLI draws in inverse video hides the style of the character under it, so the next one is read.
  const styledCell = first?.isInverse() ? (second ?? first) : first;
  return styledCell !== undefined && !isGreyedOut(styledCell);
}

function isGreyedOut(cell: IBufferCell): boolean {
  if (cell.isDim()) return true;
  const color = cell.getFgColor();
  if (cell.isFgPalette()) return color === 8 || (color >= 238 && color <= 250) || [59, 102, 103, 145].includes(color);
  if (!cell.isFgRGB()) return false;
  const channels = [color >> 16, (color >> 8) & 255, color & 255];
  return Math.min(...channels) >= 0x40 && Math.max(...channels) <= 0xc8;
}
