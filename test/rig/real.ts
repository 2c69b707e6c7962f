import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { allIdle } from './index.ts';
import { CLI_BIN } from './install-clis.ts';
import { LOGINS } from './logins.ts';
import { ScriptedModel } from './model/server.ts';
import { Sandbox, type SandboxOptions } from './sandbox.ts';

export type Cli = keyof typeof LOGINS;
/** The default CLIs. OpenCode is slow to start, so a test must ask for it by name. */
export const CLIS: Cli[] = ['claude', 'codex', 'gemini'];

export interface RealOptions extends Omit<SandboxOptions, 'agents'> {
  /** The CLIs on PATH, each of which colab starts once. By default `CLIS`. */
  clis?: Cli[];
  /** Leaves the CLIs' own permission prompts on, in addition to colab's gate. */
  ask?: boolean;
  /** With `false`, each CLI starts by asking whether to trust the folder. */
  trusted?: boolean;
  /** Overrides the variables from `LOGINS`. */
  extraEnv?: Record<string, string>;
}

/** A sandbox in which the real agent CLIs are logged in to a scripted model. */
export class RealSandbox extends Sandbox {
  /** For a sandbox that several tests share. The caller closes it. */
  static async open(options: RealOptions = {}) {
    return new RealSandbox(await new ScriptedModel(options.ask).listen(), options);
  }

  private constructor(
    readonly model: ScriptedModel,
    { clis = CLIS, ask = false, trusted = true, extraEnv, ...options }: RealOptions,
  ) {
    super(options);
    // The model's server refuses to be a proxy, which keeps the CLIs off the network.
    Object.assign(this.env, { HTTPS_PROXY: model.url, HTTP_PROXY: model.url, NO_PROXY: '127.0.0.1' });
    for (const cli of clis) {
      const { env, files } = LOGINS[cli]({ url: model.url, trustedFolder: trusted ? this.repo : this.bin, ask });
      Object.assign(this.env, env);
      for (const [path, content] of Object.entries(files)) this.write(join(this.home, path), content);
      this.addProgram(cli, [join(CLI_BIN, cli)]);
    }
    Object.assign(this.env, extraEnv);
  }

  override async close() {
    await super.close();
    await this.model.close();
  }
}

/** Like `sandbox()`, with the real CLIs. */
export async function realSandbox(options: RealOptions = {}) {
  const box = await RealSandbox.open(options);
  onTestFinished(() => box.close());
  return box;
}

/** Like `hub()`, with the real CLIs. */
export async function realHub(options: RealOptions = {}) {
  const box = await realSandbox(options);
  await box.run('up');
  await allIdle(box);
  return box;
}
