import { button } from './controls.ts';

const ENABLE_DELAY_MS = 800;

let pressedAt = 0;
addEventListener('pointerdown', ({ timeStamp }) => (pressedAt = timeStamp), { capture: true });

/** A button that ignores taps just after it appears or moves, since such a tap was aimed at something else. */
export function delayedButton(classes: string, label: string, work: () => unknown): HTMLButtonElement {
  let position = '';
  let readyAt = Number.POSITIVE_INFINITY;
  let seenAt = 0;
  const updateEnabled = (): void => {
    const [now, current] = [performance.now(), positionOf(element)];
    // A gap between frames means that the tab was hidden, so the user has not seen the button yet.
    if (current !== position || now - seenAt > ENABLE_DELAY_MS) readyAt = now + ENABLE_DELAY_MS;
    [position, seenAt] = [current, now];
    const isOff = String(now < readyAt);
    if (element.getAttribute('aria-disabled') !== isOff) element.setAttribute('aria-disabled', isOff);
  };
  const element = button(classes, label, ({ detail, timeStamp }) => {
    updateEnabled();
    // A click from a key has no detail, and no pointer went down for it.
    return (detail === 0 ? timeStamp : pressedAt) >= readyAt && work();
  });
  const updateEachFrame = (): void => {
    if (!element.isConnected) return;
    updateEnabled();
    requestAnimationFrame(updateEachFrame);
  };
  element.setAttribute('aria-disabled', 'true');
  requestAnimationFrame(updateEachFrame);
  return element;
}

// The user's scrolling does not count as a move. A change of the page's height does, since it can scroll the page.
function positionOf(element: HTMLElement): string {
  const { top, left } = element.getBoundingClientRect();
  return [top + scrollY, left, document.documentElement.scrollHeight].map(Math.round).join();
}
