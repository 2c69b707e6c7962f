import { join, relative, sep } from 'node:path';
import { worktreesFolder } from '../../api/location/paths.ts';
import { locateRepository, type RepositoryLocation } from '../../api/location/repository.ts';
import type { Agent } from '../../api/records/agents.ts';

/** A line for a user who is in a subfolder, or in another worktree than the one that the agents work in. */
export function describeWhereAgentsWork(location: RepositoryLocation, agents: Agent[]): string | undefined {
  const running = agents.filter(({ state }) => state !== 'exited');
  // An agent with a worktree of its own is elsewhere on purpose.
  const shared = running.filter(({ cwd }) => !cwd.startsWith(join(worktreesFolder(location.root), sep)));
  if (shared.length === 0 || running.some(({ cwd }) => cwd === location.cwd)) return undefined;
  const isSameTree = shared.some(({ cwd }) => treeOf(cwd, location) === location.tree);
  if (isSameTree && location.cwd === location.tree) return undefined;

  const folders = [...new Set(shared.map(({ cwd }) => cwd))].join(' and ');
  const runtime = shared.find((agent) => agent.runtime !== 'custom')?.runtime ?? 'RUNTIME';
  const spawn = `"colab spawn ${runtime} --dir ." starts one here`;
  if (!isSameTree) {
    return `The agents work in ${folders}, not in this worktree. ${spawn}; "colab down" and then "colab" starts them all here.`;
  }
  const dir = relative(location.tree, location.cwd);
  return `The agents work in ${folders}, not in ${dir}. ${spawn}; so does dir = ${JSON.stringify(dir)} in its [agents.NAME] settings.`;
}

/** Names the agent's folder if the user is in a subfolder, since they may expect the agent to run in that subfolder. */
export function describeStarted({ name, cwd }: Agent, location: RepositoryLocation): string {
  return location.cwd === location.tree || cwd === location.cwd ? `Started ${name}.` : `Started ${name} in ${cwd}.`;
}

function treeOf(folder: string, { root, tree }: RepositoryLocation): string {
  try {
    const location = locateRepository(folder);
    // A submodule is a repository of its own, inside the tree.
    return location.root !== root && folder.startsWith(join(tree, sep)) ? tree : location.tree;
  } catch {
    // The agent's folder has been deleted.
    return folder;
  }
}
