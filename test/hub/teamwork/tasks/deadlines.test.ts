import { expect, onTestFinished, test, vi } from 'vitest';
import { openDatabase } from '../../../../src/hub/store/open.ts';
import { Store } from '../../../../src/hub/store/store.ts';
import { Deadlines } from '../../../../src/hub/teamwork/tasks/deadlines.ts';
import { parseDue } from '../../../../src/hub/teamwork/tasks/fields.ts';
import { TaskTable } from '../../../../src/hub/teamwork/tasks/table.ts';
import { temporaryPath } from '../../../rig/folder.ts';

const DAY_MS = 24 * 60 * 60_000;

test('a task goes stale and then overdue, with one event each', () => {
  vi.useFakeTimers();
  const store = new Store(openDatabase(temporaryPath('colab.db')));
  onTestFinished(() => {
    vi.useRealTimers();
    store.close();
  });
  const table = new TaskTable(store);
  const deadlines = new Deadlines(table);
  table.update(table.insert('Ship', 'human'), { status: 'claimed', claimant: 'ann', dueAt: parseDue('3d') });
  deadlines.check();
  expect(deadlines.needs()).toEqual([]);
  vi.advanceTimersByTime(2 * DAY_MS);
  expect(deadlines.needs()).toMatchObject([{ agent: 'ann', text: 'task-1 is stale: Ship' }]);
  vi.advanceTimersByTime(2 * DAY_MS);
  expect(store.events(['task.'], 9).map(({ type }) => type)).toEqual(['task.stale', 'task.overdue']);
});

test.each(['soon', '5', '2030-02-30', '01/02/2030', '9999999999w'])('refuses the due time %s', (text) =>
  expect(() => parseDue(text)).toThrow('due must be'),
);
