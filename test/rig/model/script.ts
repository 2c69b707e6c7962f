/**
 * The model's script is in its prompt. Arguments are percent-decoded once.
 *
 *   [[run: COMMAND]]     calls the shell tool      [[wait: SECONDS]]  thinks before the next step
 *   [[write: PATH TEXT]] calls the edit tool       [[remark: TEXT]]   says this along with the next call
 *   [[mcp: TOOL JSON]]   calls a colab tool        [[fail: STATUS]]   answers with that HTTP error
 *   [[say: TEXT]]        ends the turn             [[tool: NAME JSON]] calls any tool
 *   [[parallel: COUNT]]  makes that many of the next calls in one answer
 */
const DIRECTIVE = /\[\[(run|write|mcp|tool|say|wait|remark|fail|parallel): ?([\s\S]*?)\]\](?!\])/g;

export interface Entry {
  kind: 'prompt' | 'reply' | 'call' | 'result';
  text: string;
}

export interface Step {
  verb: string;
  argument: string;
  delayMs: number;
  remark?: string;
  parallel?: number;
  /** The calls that are made together with this one. */
  alongside?: Step[];
}

const FINISH: Step = { verb: 'say', argument: 'ok', delayMs: 0 };

/** The steps of the latest script, less one for each tool call made since. */
export function nextStep(history: Entry[]): Step {
  const start = history.findLastIndex(({ kind, text }) => kind === 'prompt' && text.match(DIRECTIVE));
  const since = history.slice(start + 1);
  const isAnswered = since.some(({ kind }, index) => kind === 'reply' && since[index + 1]?.kind !== 'call');
  if (start === -1 || isAnswered) return FINISH;
  const [step = FINISH, ...later] = stepsIn(history[start].text).slice(
    since.filter(({ kind }) => kind === 'call').length,
  );
  return { ...step, alongside: later.slice(0, (step.parallel ?? 1) - 1) };
}

function stepsIn(prompt: string) {
  const steps: Step[] = [];
  let next = { ...FINISH };
  for (const [, verb, encoded] of prompt.matchAll(DIRECTIVE)) {
    const argument = encoded.replace(/(%[0-9A-F]{2})+/g, decodeURIComponent);
    if (verb === 'wait') next.delayMs += Number(argument) * 1000;
    else if (verb === 'parallel') next.parallel = Number(argument);
    else if (verb === 'remark') next.remark = argument;
    else {
      steps.push({ ...next, verb, argument });
      next = { ...FINISH };
    }
  }
  return [...steps, next];
}
