import { describeOutage } from '../../../../api/describe/outage.ts';
import type { InputOf } from '../../../../api/operations/index.ts';
import type { Client } from '../../../common/connect.ts';
import { describeSent } from '../../../common/describe.ts';
import type { Output, Shell } from '../../define.ts';
import { textWithStandardInput } from '../../shell/standard-input.ts';
import { isSlashCommand } from '../../slash-arguments.ts';

type Options = Omit<InputOf<'mail.send'>, 'body'> & { words: string[]; as?: string };

export async function send({ words, ...options }: Options, shell: Shell): Promise<Output> {
  const body = await textWithStandardInput(words);
  return shell.withHub(options, async (client) => {
    const result = isSlashCommand(body)
      ? await shell.runSlashCommand(client, body)
      : await client.call('mail.send', { ...options, body, cwd: client.location.cwd });
    if (typeof result === 'string') return { data: { result }, text: result };
    return { data: result, text: [describeSent(result), ...(await describeDelays(client, result.to))].join('\n') };
  });
}

/** Why the message will stay queued for some of its recipients. */
async function describeDelays({ call }: Client, recipients: string[]): Promise<string[]> {
  const { agents, halted } = await call('hub.status', {});
  const hosted = agents.filter(({ name }) => recipients.includes(name));
  if (halted && hosted.length > 0) return ['It waits for "colab continue", since colab is halted.'];
  return hosted.flatMap(({ name, state, outage }) => {
    if (state === 'exited') return `It waits for "colab restart ${name}", since ${name} has exited.`;
    return outage ? `${name} is ${describeOutage(outage)}.` : [];
  });
}
