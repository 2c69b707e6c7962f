import { SCREENS } from '../../../screens/index.ts';
import type { InputOf } from '../../api/operations/index.ts';
import { ColabError } from '../../lib/errors.ts';
import type { Client } from '../common/connect.ts';
import { hubRestarter } from '../common/restart-hub.ts';
import { describeWhereAgentsWork } from '../common/where-agents-work.ts';
import { Console } from './console.ts';
import { offerTrust } from './dialogs/trust.ts';
import { watchExitSignals } from './exit-signals.ts';
import { rebindingProblems } from './keys/rebind.ts';
import { keyGroups } from './keys/table.ts';

export interface ConsoleOptions {
  warnings: string[];
  /** What the hub was asked to start. The request is repeated once the settings are trusted. */
  startup: InputOf<'hub.up'>;
  /** In the demo, every way of leaving also stops the agents. */
  isDemo?: boolean;
  /** For a caller that had to watch for leaving before the console opened. */
  leaving?: AbortSignal;
}

const FAREWELLS = {
  detached: 'Detached. The agents keep running: "colab" brings you back, and "colab down" stops them.',
  stopped: 'Stopped.',
  demo: 'The demo is over. Run "colab" in a repository of your own.',
};

export async function runConsole(client: Client, options: ConsoleOptions): Promise<void> {
  const { warnings, startup, isDemo } = options;
  const [preferences, view, agents] = await Promise.all([
    client.call('settings.get', {}),
    client.call('view.load', {}),
    client.call('agents.list', {}),
  ]);
  const app = new Console(client, SCREENS, preferences, view);
  app.set({ isDemo });
  const problems = [...warnings, ...rebindingProblems(keyGroups(app.state), preferences.keys)];
  const where = describeWhereAgentsWork(client.location, agents);
  // Like an error, this toast stays until the next key, since the user is watching the agents start.
  const lines = where ? [...problems, where] : problems;
  if (lines.length > 0) app.set({ toast: { text: lines.join('\n'), isError: problems.length > 0 } });
  offerTrust(app, startup);
  const leaving = options.leaving ?? watchExitSignals();
  leaving.throwIfAborted();
  leaving.addEventListener('abort', () => app.detach());
  const ending = await app.run(hubRestarter(client.location, startup));
  if (ending === 'lost') {
    const draft = app.state.draft.text && `\nYour draft was:\n${app.state.draft.text}`;
    throw new ColabError(`The hub keeps ending. Run "colab doctor" to see why.${draft}`);
  }
  process.stdout.write(`${FAREWELLS[isDemo ? 'demo' : ending]}\n`);
}
