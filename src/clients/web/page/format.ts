import { printable, revealInvisible } from '../../../lib/text/printable.ts';
import { el } from './dom.ts';

const HUES = 6;
const hues = new Map<string, number>();

/** An agent's colour. Colours are assigned in order, so that the first few agents never share one. */
export function hueOf(name: string): number {
  const hue = hues.get(name) ?? hues.size % HUES;
  hues.set(name, hue);
  return hue;
}

export function agentLabel(name: string): HTMLElement {
  if (name === 'human') return el('b', 'you');
  return el(`b.hue-${hueOf(name)}`, name);
}

export function timeLabel(at: string): HTMLElement {
  const date = new Date(at);
  const isToday = date.toDateString() === new Date().toDateString();
  return el('time', date.toLocaleString([], isToday ? { timeStyle: 'short' } : { month: 'short', day: 'numeric' }));
}

/** Makes every control, direction and invisible character visible, for text that the user approves or reviews. */
export function showHiddenCharacters(text: string): string {
  return printable(revealInvisible(text));
}

export function patchLine(sign: string, ...content: Array<Node | string>): HTMLElement {
  return el(sign === '+' ? 'div.added' : sign === '-' ? 'div.removed' : 'div', ...content);
}
