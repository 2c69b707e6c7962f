import type { Terminal } from '@xterm/headless';

const SHOW_CURSOR = 25;
const SGR_MOUSE = 1006;
const MAX_CURSOR_SHAPE = 6;

/** What a program has set that xterm keeps no public record of. */
export interface PrivateModes {
  cursorVisible: boolean;
  cursorShape: number;
  sgrMouse: boolean;
}

/** Returns an object that is kept up to date as the program's output changes the modes. */
export function watchPrivateModes({ parser }: Terminal): PrivateModes {
  const initial: PrivateModes = { cursorVisible: true, cursorShape: 0, sgrMouse: false };
  const modes = { ...initial };
  const set = (change: Partial<PrivateModes>): false => {
    Object.assign(modes, change);
    // Leaves the sequence to xterm's own handler too.
    return false;
  };
  for (const [final, isOn] of [
    ['h', true],
    ['l', false],
  ] as const) {
    parser.registerCsiHandler({ prefix: '?', final }, (numbers) =>
      set({
        ...(numbers.includes(SHOW_CURSOR) && { cursorVisible: isOn }),
        ...(numbers.includes(SGR_MOUSE) && { sgrMouse: isOn }),
      }),
    );
  }
  parser.registerCsiHandler({ intermediates: ' ', final: 'q' }, ([shape]) =>
    set({ cursorShape: Number(shape) <= MAX_CURSOR_SHAPE ? Number(shape) : 0 }),
  );
  parser.registerCsiHandler({ intermediates: '!', final: 'p' }, () => set({ cursorVisible: true }));
  parser.registerEscHandler({ final: 'c' }, () => set(initial));
  return modes;
}
