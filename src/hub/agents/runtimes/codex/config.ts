import * as z from 'zod';
import { VERSION } from '../../../../api/version.ts';
import { ColabError } from '../../../../lib/errors.ts';
import { logFault } from '../../../../lib/system/log.ts';
import { takeOption } from '../common/cli-arguments.ts';
import type { LaunchContext } from '../launch-plan.ts';

const LISTING_TIMEOUT_MS = 20_000;
const LISTING_ID = 2;

const listedHook = z.object({ key: z.string(), currentHash: z.string(), source: z.string() });
const listing = z.object({ result: z.object({ data: z.array(z.object({ hooks: z.array(listedHook) })) }) });
type ListedHook = z.infer<typeof listedHook>;

/** The flags that give Codex settings for one launch. Codex calls `-c` deprecated, so only this function writes it. */
export function configFlags(values: Record<string, unknown>): string[] {
  return Object.entries(values).flatMap(([key, value]) => ['-c', `${key}=${inlineToml(value)}`]);
}

/**
 * Codex opens a dialog for a hook whose hash it has not been told to trust. This returns the flags
 * that trust the hooks in `flags` and no others, or none if Codex does not list them.
 */
export async function hookTrustFlags(launch: LaunchContext, flags: string[]): Promise<string[]> {
  try {
    const colabHooks = (await listHooks(launch, flags)).filter(({ source }) => source === 'sessionFlags');
    // Codex's /hooks can switch a single hook off for good, which would leave the others reporting with no gate.
    const state = Object.fromEntries(
      colabHooks.map(({ key, currentHash }) => [key, { trusted_hash: currentHash, enabled: true }]),
    );
    return colabHooks.length === 0 ? [] : configFlags({ 'hooks.state': state });
  } catch (error) {
    logFault(error);
    return [];
  }
}

/**
 * Throws if the user's `-c` would replace one of colab's hooks, as a later `-c` does.
 * With only the gate's hook replaced, the agent would still seem guarded.
 */
export function refuseReplacedHooks(launch: LaunchContext, events: string[]): void {
  const attached = launch.args.flatMap((word) => /^-c([^=].*)/s.exec(word)?.[1] ?? []);
  for (const setting of [...takeOption(launch.args, '-c', '--config').values, ...attached]) {
    const key = setting.split('=')[0]?.trim() ?? '';
    const [table, event] = key.split('.');
    if (table === 'hooks' && (event === undefined || event === 'state' || events.includes(event))) {
      throw new ColabError(
        `Codex's argument "-c ${key}=…" would replace colab's hooks. Put your own in its hooks.json.`,
      );
    }
  }
}

async function listHooks({ file, leadingArgs, cwd, env }: LaunchContext, flags: string[]): Promise<ListedHook[]> {
  const { execa } = await import('execa');
  const server = execa(file, [...leadingArgs, 'app-server', ...flags], {
    cwd,
    env,
    extendEnv: false,
    stderr: 'ignore',
    timeout: LISTING_TIMEOUT_MS,
  });
  const send = (message: object): boolean => server.stdin.write(`${JSON.stringify(message)}\n`);
  send({ id: 1, method: 'initialize', params: { clientInfo: { name: 'colab', version: VERSION } } });
  let hooks: ListedHook[] = [];
  for await (const line of server) {
    const reply = JSON.parse(line);
    if (reply.id === 1) {
      send({ method: 'initialized' });
      send({ id: LISTING_ID, method: 'hooks/list', params: { cwds: [cwd] } });
    } else if (reply.id === LISTING_ID) {
      server.stdin.end();
      hooks = listing.parse(reply).result.data.flatMap((folder) => folder.hooks);
    }
  }
  return hooks;
}

// TOML libraries write tables as sections, and a flag needs them inline.
function inlineToml(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inlineToml).join(',')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const fields = Object.entries(value).map(([key, field]) => `${JSON.stringify(key)}=${inlineToml(field)}`);
  return `{${fields.join(',')}}`;
}
