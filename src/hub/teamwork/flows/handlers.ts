import type { HandlersOf } from '../../../api/operations/index.ts';
import type { LiveSettings } from '../../../settings/live.ts';
import { allFlows } from './definitions.ts';
import type { Flows } from './flows.ts';

export function flowHandlers({ flows, settings }: { flows: Flows; settings: LiveSettings }): HandlersOf<'flows'> {
  return {
    'flows.definitions': () => {
      const current = settings.reload();
      const broken = current.flows.flatMap(({ name, problem }) => (problem ? { name, description: problem } : []));
      return [...allFlows(current).map(({ name, description }) => ({ name, description })), ...broken];
    },
    'flows.start': (request) => flows.start(request),
    'flows.list': (query) => flows.list(query),
    'flows.get': ({ id }) => flows.get(id),
    'flows.retry': ({ id }) => flows.retry(id),
    'flows.cancel': ({ id }) => flows.cancel(id),
  };
}
