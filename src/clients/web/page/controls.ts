import { messageOf } from '../../../lib/errors.ts';
import { el } from './dom.ts';

const TOAST_MS = 4000;

export const toasts = Object.assign(el('div.toasts'), { role: 'status' });

export function showToast(text: string): void {
  const element = el('p', text);
  toasts.replaceChildren(element);
  setTimeout(() => element.remove(), TOAST_MS);
}

/** A button that is disabled while `work` runs, and shows a toast if `work` fails. */
export function button(classes: string, label: string, work: (event: MouseEvent) => unknown): HTMLButtonElement {
  const element = el(`button.${classes}`, label);
  element.type = 'button';
  element.onclick = async (event) => {
    element.disabled = true;
    try {
      await work(event);
    } catch (error) {
      showToast(messageOf(error));
    } finally {
      element.disabled = false;
    }
  };
  return element;
}
