const FRAME_MS = 33;

const pendingTasks = new Set<() => void>();
let isTickScheduled = false;

/**
 * Runs `task` once, at the next frame.
 * All panes share one timer, so that a console wakes and draws once for all of them.
 */
export function onNextFrame(task: () => void): void {
  pendingTasks.add(task);
  if (!isTickScheduled) setTimeout(frameTick, FRAME_MS - (performance.now() % FRAME_MS));
  isTickScheduled = true;
}

export function cancelOnNextFrame(task: () => void): void {
  pendingTasks.delete(task);
}

function frameTick(): void {
  isTickScheduled = false;
  const tasks = [...pendingTasks];
  pendingTasks.clear();
  for (const task of tasks) task();
}
