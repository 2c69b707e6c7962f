import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { mentionableName } from '../../api/names.ts';
import type { Flow } from '../../api/records/teamwork.ts';
import { ColabError, messageOf } from '../../lib/errors.ts';
import { COLLAB_FOLDER } from '../paths.ts';
import { encodingWarnings } from '../read-write.ts';
import { withEncodingNote } from '../toml/guessed-encoding.ts';
import { readTomlFile } from '../toml/read-file.ts';
import { formatValue } from '../toml/syntax.ts';
import { folderOfFile } from './locate.ts';

/** A user's flow, or why it cannot be used. */
export interface FlowFile {
  name: string;
  flow?: Flow;
  problem?: string;
  /** Has an entry if the file's encoding had to be guessed. */
  warnings?: string[];
  /** The flow runs commands, and the repository's settings are not trusted yet. */
  untrusted?: boolean;
}

const FLOWS_FOLDER = `${COLLAB_FOLDER}/flows`;

const text = z.string('must be text in quotes').trim().min(1, 'must not be blank');
const name = text.pipe(mentionableName);
const repeatCount = z.int('must be a whole number').min(0, 'must be 0 or more').max(20, 'must be at most 20');

const stepShape = {
  id: name,
  role: z.union([name, z.array(name).min(1)], 'must be a role or a list of roles').optional(),
  prompt: text.optional(),
  changes_files: z.boolean('must be true or false').optional(),
  run: text.optional(),
  timeout_minutes: z.number('must be a number').positive('must be over 0').max(1440, 'must be at most 1440').optional(),
  ask_human: text.optional(),
  wait_for: text.toLowerCase().pipe(z.literal('diff', 'must be "diff"')).optional(),
  send_back_to: name.optional(),
  max_returns: repeatCount.optional(),
  repeat_from: name.optional(),
  rounds: repeatCount.optional(),
};

const step = z
  .strictObject(stepShape)
  .refine(
    ({ prompt, run, ask_human, wait_for }) => [prompt, run, ask_human, wait_for].filter(Boolean).length === 1,
    'needs exactly one of prompt, run, ask_human and wait_for',
  )
  .refine(({ prompt, changes_files }) => prompt || !changes_files, 'changes_files needs a step with a prompt');

const flowSchema = z.strictObject({
  description: z.string('must be text in quotes').default(''),
  steps: z.array(step, 'must be written as [[steps]] tables').min(1, 'must not be empty').max(50, 'must be at most 50'),
});

/** Reads `.collab/flows/`. A broken file gets a `problem`, and does not stop the other flows or the settings. */
export function readFlowFiles(root: string): FlowFile[] {
  const folder = folderOfFile(root, FLOWS_FOLDER);
  if (!existsSync(join(folder, FLOWS_FOLDER))) return [];
  return readdirSync(join(folder, FLOWS_FOLDER))
    .filter((file) => /^[^.].*\.toml$/i.test(file))
    .sort()
    .map((file) => {
      const name = file.slice(0, -'.toml'.length).toLowerCase();
      try {
        return readFlow(folder, `${FLOWS_FOLDER}/${file}`, name);
      } catch (error) {
        return { name, problem: messageOf(error) };
      }
    });
}

/** A flow's commands, as the TOML lines that the user is asked to trust. */
export function flowCommandLines({ name, flow }: FlowFile): string[] {
  return flow?.steps.flatMap(({ id, run }) => (run ? `flows.${name}.${id}.run = ${formatValue(run)}` : [])) ?? [];
}

export function markUntrustedIfRunsCommands(file: FlowFile): FlowFile {
  return flowCommandLines(file).length > 0 ? { ...file, untrusted: true } : file;
}

function readFlow(root: string, displayName: string, name: string): FlowFile {
  const misnamed = mentionableName.safeParse(name).error?.issues[0];
  if (misnamed) throw new ColabError(`${displayName}: its name ${misnamed.message}.`);
  const { data, locateMessage, assumed } = readTomlFile(join(root, displayName), displayName, flowSchema, {
    keys: ['description', 'steps', ...Object.keys(stepShape)],
    isProse: (path) => ['description', 'steps.prompt', 'steps.ask_human'].includes(path.join('.')),
  });
  for (const [index, { id, send_back_to, repeat_from, rounds }] of data.steps.entries()) {
    const earlier = data.steps.slice(0, index);
    const refuse = (problem: string): ColabError => new ColabError(locateMessage(['steps'], problem, index));
    if (earlier.some((other) => other.id === id)) throw refuse(`two steps have the id ${id}.`);
    if (send_back_to && !earlier.some((other) => other.id === send_back_to))
      throw refuse(`send_back_to must name an earlier step, got "${send_back_to}".`);
    if (repeat_from && ![...earlier, { id }].some((other) => other.id === repeat_from))
      throw refuse(`repeat_from must name this step or an earlier one, got "${repeat_from}".`);
    const repeated = earlier.slice(earlier.findIndex((other) => other.id === repeat_from));
    if (rounds === 0 && (repeat_from === id || !repeated.some(({ wait_for }) => wait_for)))
      throw refuse('rounds = 0 repeats for ever, which needs a wait_for step in the loop.');
  }
  const steps = data.steps.map((each) =>
    each.prompt ? { ...each, prompt: withEncodingNote(each.prompt, assumed) } : each,
  );
  return { name, flow: { name, ...data, steps }, warnings: encodingWarnings(displayName, assumed) };
}
