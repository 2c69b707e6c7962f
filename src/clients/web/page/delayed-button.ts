import { button } from './controls.ts';

const STILL_MS = 800;

let pressedAt = 0;
addEventListener('pointerdown', ({ timeStamp }) => (pressedAt = timeStamp), { capture: true });

/** A button that ignores a tap that was on its way when the button appeared or moved. */
export function steadyButton(classes: string, label: string, work: () => unknown): HTMLButtonElement {
  let place = '';
  let readyAt = Number.POSITIVE_INFINITY;
  let seenAt = 0;
  const look = (): void => {
    const [now, current] = [performance.now(), placeOf(element)];
    // With no frames, as in a hidden tab, nobody could read it.
    if (current !== place || now - seenAt > STILL_MS) readyAt = now + STILL_MS;
    [place, seenAt] = [current, now];
    const isOff = String(now < readyAt);
    if (element.getAttribute('aria-disabled') !== isOff) element.setAttribute('aria-disabled', isOff);
  };
  const element = button(classes, label, ({ detail, timeStamp }) => {
    look();
    // A click from a key has no detail, and no pointer went down for it.
    return (detail === 0 ? timeStamp : pressedAt) >= readyAt && work();
  });
  const watch = (): void => {
    if (!element.isConnected) return;
    look();
    requestAnimationFrame(watch);
  };
  element.setAttribute('aria-disabled', 'true');
  requestAnimationFrame(watch);
  return element;
}

// The user's own scrolling is not a move. A page that changes height can scroll by itself, so that is one.
function placeOf(element: HTMLElement): string {
  const { top, left } = element.getBoundingClientRect();
  return [top + scrollY, left, document.documentElement.scrollHeight].map(Math.round).join();
}
