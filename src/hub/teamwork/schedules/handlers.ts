import type { HandlersOf } from '../../../api/operations/index.ts';
import type { Schedules } from './schedules.ts';

export function scheduleHandlers({ schedules }: { schedules: Schedules }): HandlersOf<'schedules'> {
  return {
    'schedules.add': (request) => schedules.add(request),
    'schedules.list': () => schedules.list(),
    'schedules.cancel': ({ id }) => schedules.remove(id),
  };
}
