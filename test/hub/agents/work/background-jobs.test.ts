import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { LAUNCH_VARIABLE } from '../../../../src/api/protocol/wire.ts';
import { BackgroundJobs } from '../../../../src/hub/agents/work/background-jobs.ts';
import { endProcessTree } from '../../../../src/lib/system/processes.ts';

// Starts each line that it reads in a session of its own, as the CLIs start commands, and prints its pid.
const CLI = `require('readline').createInterface(process.stdin).on('line', (line) =>
  console.log(require('child_process').spawn('/bin/sh', ['-c', line], { detached: true, stdio: 'ignore' }).pid))`;

function agent(hasProc) {
  const launch = `jobs${process.pid}${hasProc}`;
  const env = { PATH: process.env.PATH, [LAUNCH_VARIABLE]: launch };
  const cli = spawn(process.execPath, ['-e', CLI], { env, detached: true });
  onTestFinished(() => endProcessTree(cli.pid, `${LAUNCH_VARIABLE}=${launch}`));
  const jobs = new BackgroundJobs(launch, cli.pid, hasProc);
  async function run(text) {
    jobs.callBegan({ text, paths: [] });
    cli.stdin.write(`${text}\n`);
    const [pid] = await once(cli.stdout, 'data');
    jobs.callEnded(text);
    return Number(pid);
  }
  const running = () => expect.poll(() => jobs.refresh().then(() => jobs.running.map(({ text }) => text)));
  return { launch, jobs, run, running };
}

describe.each([true, false].filter((hasProc) => !hasProc || existsSync('/proc/self')))('with /proc: %s', (hasProc) => {
  test('a command is a job until its process ends, and neither a hook nor an unrelated process is a job', async () => {
    const { launch, jobs, run, running } = agent(hasProc);
    const pid = await run('exec sleep 600');
    await running().toEqual(['exec sleep 600']);
    jobs.callBegan({ text: 'meanwhile', paths: [] });
    const unrelated = spawn('sleep', ['600'], { detached: true });
    onTestFinished(() => void unrelated.kill());
    jobs.callEnded('meanwhile');
    await run(`exec ${process.execPath} -e "setTimeout(() => {}, 6e5)" /report/${launch}`);
    await running().toEqual(['exec sleep 600']);
    process.kill(pid);
    await running().toEqual([]);
    expect(jobs.needsRefresh).toBe(false);
  });
});

test.runIf(existsSync('/proc/self/io'))('a job that writes nothing is known not to have changed a file', async () => {
  const { jobs, run, running } = agent(true);
  await run('exec sleep 600');
  await running().toHaveLength(1);
  const writes = async () => (await jobs.countActivity()).writes;
  const before = await writes();
  expect(await writes()).toBe(before);
  await run('echo x > /dev/null; exec sleep 600');
  await expect.poll(writes).toBeGreaterThan(before);
});
