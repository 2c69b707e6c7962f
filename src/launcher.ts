// The start of each program in dist/, such as dist/colab.js. The build calls `launchProgram` with the chunk to run.
import { CodeCache } from './lib/launch/code-cache.ts';
import { launch } from './lib/launch/launch.ts';

export function launchProgram(folder: string, entry: string): void {
  launch(folder, entry, new CodeCache('colab', processKindOf(process.argv[2])));
}

function processKindOf(subcommand = '--'): string {
  if (subcommand.startsWith('--') || subcommand === 'run') return 'console';
  return subcommand === 'hub' || subcommand === 'mcp' ? subcommand : 'command';
}
