import type { HereDoc, Redirection, Word as WordNode } from 'unbash';
import { type Context, captureOutput, insideWrapper } from './context.ts';
import { expandString, expandText, expandWord } from './expand.ts';
import type { Input } from './model.ts';
import type { Scope } from './scope.ts';
import { UNKNOWN_WORD, type Word, word } from './word.ts';

/** The context that a command runs in once its redirects apply, and the files they write. */
export function applyRedirects(
  redirects: readonly Redirection[],
  scope: Scope,
  context: Context,
): { context: Context; outputs: Word[] } {
  let { stdin, stdout } = context;
  const outputs: Word[] = [];
  for (const redirect of redirects) {
    const { descriptor, operator } = redirect;
    const number = descriptor?.type === 'FileDescriptor' ? descriptor.value : undefined;
    if (redirect.type !== 'Redirect' || operator === '<' || operator === '<&') {
      const input = inputOf(redirect, scope, context);
      if (!descriptor || number === 0) stdin = input;
    } else if (redirect.target) {
      const targets = expandWord(redirect.target, scope, context);
      outputs.push(...targets.filter(({ text }) => operator !== '>&' || !/^(\d+-?|-)$/.test(text)));
      if (!descriptor || number === 1) stdout = undefined;
    }
  }
  return { context: { ...context, stdin, stdout }, outputs };
}

function inputOf(redirect: Redirection, scope: Scope, context: Context): Input {
  if (redirect.type === 'HereDoc') return { kind: 'text', content: hereDocument(redirect, scope, context) };
  if (!redirect.target) return { kind: 'file', path: UNKNOWN_WORD };
  if (redirect.type === 'Redirect') return fileInput(redirect.target, scope, context);
  const { text, glob } = expandString(redirect.target, scope, context);
  return { kind: 'text', content: word(`${text}\n`, glob) };
}

function fileInput(target: WordNode, scope: Scope, context: Context): Input {
  const part = target.parts?.length === 1 ? target.parts[0] : undefined;
  if (part?.type === 'ProcessSubstitution') return captureOutput(part, scope, insideWrapper(context, '$()'));
  return { kind: 'file', path: expandString(target, scope, context) };
}

function hereDocument({ body, delimiter, operator }: HereDoc, scope: Scope, context: Context): Word {
  let { text } = body;
  if (body.parts) text = expandText(body.parts, scope, context).text;
  else if (!delimiter?.quoted) text = text.replace(/\\([$`\\])|\\\n/g, '$1');
  return word(operator === '<<-' ? text.replace(/^\t+/gm, '') : text);
}
