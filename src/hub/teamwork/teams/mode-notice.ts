const BEGUN = 'From now on, work in this mode: ';
const ENDED = 'The mode has ended. Work as usual.';

/** What the agents are told, in the user's name, when the mode is set or cleared. */
export function modeNotice(mode: string): string {
  return mode ? BEGUN + mode : ENDED;
}

export function isModeNotice(text: string): boolean {
  return text.startsWith(BEGUN) || text === ENDED;
}
