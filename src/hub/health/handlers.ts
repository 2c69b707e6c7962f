import type { HandlersOf } from '../../api/operations/index.ts';
import { ToolTally } from '../../api/tool-tally.ts';
import { storeBytes } from '../store/inspect.ts';
import { recordingsOf, storeFile } from './files.ts';
import type { HealthServices } from './services.ts';

export function healthHandlers(services: HealthServices): HandlersOf<'health'> {
  const { root } = services;
  const tally = new ToolTally();
  return {
    'health.checkHub': async () => (await import('./checks/hub.ts')).checkHub(services),
    'health.checkSetup': async ({ origin }) =>
      (await import('./checks/setup.ts')).checkSetup(root, origin.env, 'quick'),
    'health.figures': () => ({
      storeBytes: storeBytes(storeFile(root)),
      recordingBytes: recordingsOf(root).reduce((sum, { bytes }) => sum + bytes, 0),
      tools: tally.all(),
    }),
    'health.reportTools': ({ tools }) => {
      for (const use of tools) tally.add(use);
    },
    'health.prune': async (request) => (await import('./prune.ts')).prune(services, request),
  };
}
