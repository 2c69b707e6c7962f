const FRAME_MS = 33;

const due = new Set<() => void>();
let isComing = false;

/** Runs `task` once, at the next frame. All panes share one beat, so that a console wakes and draws once for them. */
export function onNextBeat(task: () => void): void {
  due.add(task);
  if (!isComing) setTimeout(beat, FRAME_MS - (performance.now() % FRAME_MS));
  isComing = true;
}

export function cancelBeat(task: () => void): void {
  due.delete(task);
}

function beat(): void {
  isComing = false;
  const tasks = [...due];
  due.clear();
  for (const task of tasks) task();
}
