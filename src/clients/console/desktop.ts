import { execFile } from 'node:child_process';
import { printableLine } from '../../lib/text/printable.ts';
import type { App } from './model.ts';
import { showToast } from './toast.ts';

/** Copies with OSC 52, which reaches the user's own machine over SSH. */
export function copyToClipboard(app: App, content: Buffer | string, what: string): void {
  app.writeToTerminal(withTmuxPassthrough(`\x1b]52;c;${Buffer.from(content).toString('base64')}\x07`));
  // By default tmux takes neither form from a program, but it passes on what is put in a tmux buffer.
  if (process.env.TMUX)
    execFile('tmux', ['load-buffer', '-w', '-'], () => {})
      .stdin?.on('error', () => {})
      .end(content);
  showToast(app, `Copied ${what}.`);
}

/** Rings the bell, and shows a desktop notification if the terminal supports those. */
export function notifyDesktop(app: App, text: string): void {
  const message = printableLine(text).replaceAll(';', ',');
  const isVteStyle = process.env.VTE_VERSION || /^(foot|rxvt)/.test(process.env.TERM ?? '');
  app.writeToTerminal(
    `\x07${withTmuxPassthrough(isVteStyle ? `\x1b]777;notify;colab;${message}\x07` : `\x1b]9;colab: ${message}\x07`)}`,
  );
}

function withTmuxPassthrough(sequence: string): string {
  return process.env.TMUX ? `${sequence}\x1bPtmux;\x1b${sequence}\x1b\\` : sequence;
}
