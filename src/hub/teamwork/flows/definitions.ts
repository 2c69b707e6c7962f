import type { Flow } from '../../../api/records/teamwork.ts';
import { ColabError } from '../../../lib/errors.ts';
import { didYouMean } from '../../../lib/text/suggest.ts';
import { BUILT_IN_FLOWS } from '../../../settings/built-in-flows.ts';
import type { Settings } from '../../../settings/settings.ts';

/** The built-in flows and the user's own. A user's flow replaces a built-in flow of the same name. */
export function allFlows({ flows }: Settings): Flow[] {
  return [
    ...BUILT_IN_FLOWS.filter(({ name }) => !flows.some((userFlow) => userFlow.name === name)),
    ...flows.flatMap(({ flow }) => flow ?? []),
  ];
}

export function flowNamed(name: string, settings: Settings): Flow {
  const userFlow = settings.flows.find((file) => file.name === name);
  if (userFlow?.problem) throw new ColabError(userFlow.problem);
  if (userFlow?.untrusted)
    throw new ColabError(`/${name} runs commands that you have not trusted. Run "colab trust --show" to review them.`);
  const flow = allFlows(settings).find((candidate) => candidate.name === name);
  if (flow) return flow;
  const names = allFlows(settings).map((candidate) => candidate.name);
  throw new ColabError(
    `No flow is called "${name}".${didYouMean(name, names) || ` The flows are ${names.join(', ')}.`}`,
  );
}
