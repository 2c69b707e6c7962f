import { closeSync } from 'node:fs';
import { isatty } from 'node:tty';

/**
 * Node restores the terminal's modes at exit. Its older releases abort if the terminal has gone
 * (nodejs/node#51519), but skip a descriptor that is closed.
 */
export function exitCleanlyIfTerminalCloses(): void {
  const terminals = [0, 1, 2].filter(isatty);
  process.on('exit', () => {
    for (const descriptor of terminals) if (!isatty(descriptor)) closeSync(descriptor);
  });
}
