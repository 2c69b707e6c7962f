import { expect, onTestFinished } from 'vitest';
import { Operator } from './operator.ts';
import { COLAB, Sandbox, type SandboxOptions } from './sandbox.ts';
import { Terminal, type TerminalOptions } from './terminal.ts';

type ConsoleOptions = Partial<TerminalOptions> & { args?: string[] };

/** A repository with no hub yet. It is removed, with all that runs in it, when the test ends. */
export function sandbox(options: SandboxOptions = {}) {
  const box = new Sandbox(options);
  onTestFinished(() => box.close());
  return box;
}

/** A `sandbox()` after `colab up`, with every agent idle. */
export async function hub(options: SandboxOptions = {}) {
  const box = sandbox(options);
  await box.run('up');
  await allIdle(box);
  return box;
}

/** A `hub()`, and an `Operator` that acts on it as the human. */
export async function operate(options: SandboxOptions = {}) {
  const box = await hub(options);
  return { box, human: await Operator.join(box) };
}

export function allIdle(box: Sandbox) {
  return expect.poll(async () => Object.values(await box.states()).filter((state) => state !== 'idle')).toEqual([]);
}

/** Opens a console on a sandbox. */
export function attach(box: Sandbox, { args = [], env, ...options }: ConsoleOptions = {}) {
  const terminal = new Terminal([process.execPath, COLAB, ...args], {
    cwd: box.repo,
    env: { ...box.env, ...env },
    ...options,
  });
  onTestFinished(() => terminal.close());
  return Object.assign(terminal, { box });
}

/** A console on a new sandbox, with every agent idle. */
export async function launch(options: SandboxOptions & ConsoleOptions = {}) {
  const colab = attach(sandbox(options), options);
  await colab.sees('Dashboard');
  await allIdle(colab.box);
  return colab;
}

/** A console whose only pane is a shell, which has the keyboard. */
export async function shell(options: SandboxOptions & ConsoleOptions = {}) {
  const colab = await launch({ ...options, env: { PS1: 'sh> ', ...options.env } });
  await colab.press('prefix', '1').sees('sh> ');
  return colab;
}
