const MODE_SET_PREFIX = 'From now on, work in this mode: ';
const MODE_ENDED = 'The mode has ended. Work as usual.';

/** The message that the agents get, in the user's name, when the mode is set or cleared. */
export function modeNotice(mode: string): string {
  return mode ? MODE_SET_PREFIX + mode : MODE_ENDED;
}

export function isModeNotice(text: string): boolean {
  return text.startsWith(MODE_SET_PREFIX) || text === MODE_ENDED;
}
