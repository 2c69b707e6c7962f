import { type Api, textOf, USAGE } from './api.ts';
import type { Entry } from './script.ts';

interface Tool {
  type: string;
  name?: string;
  description?: string;
  /** The members of a namespace. */
  tools?: Tool[];
}

interface Item {
  type?: string;
  id?: string;
  role?: string;
  content?: Array<{ text?: string; encrypted_content?: string }>;
  input?: string;
  output?: unknown;
  tools?: Tool[];
}

interface Body {
  instructions?: string;
  text?: { format?: unknown };
  tools?: Tool[];
  input: Item[];
}

// Codex prompts only for a call that asks to leave its sandbox.
const ESCALATION = { sandbox_permissions: 'require_escalated', justification: 'Scripted' };

/** A line of JavaScript for Codex's `exec` tool, or a call of one of the tools that `exec` cannot reach. */
type Call = string | { namespace: string; name: string; arguments: string };

export const openai: Api<Body, Call> = {
  cli: 'codex',
  path: /\/responses$/,
  isAside: (body) => Boolean(body.text?.format),
  instructions: (body) => body.instructions ?? '',
  history: (body) => body.input.map(entryOf),
  offeredTools: (body) => [body, ...body.input].flatMap(({ tools = [] }) => tools).flatMap(namesOf),
  run: (cmd, ask) => `exec_command(${JSON.stringify({ cmd, ...(ask ? ESCALATION : {}) })})`,
  write(path, content) {
    const added = content.trimEnd().replace(/^/gm, '+');
    return `apply_patch(${JSON.stringify(`*** Begin Patch\n*** Add File: ${path}\n${added}\n*** End Patch`)})`;
  },
  mcp: (tool, input) => `mcp__colab__${tool}(${JSON.stringify(input)})`,
  tool(name, input) {
    const member = /^collaboration__(.*)/.exec(name)?.[1];
    const json = JSON.stringify(input);
    return member ? { namespace: 'collaboration', name: member, arguments: json } : `${name}(${json})`;
  },
  encode({ serial, text, calls = [] }) {
    const message = { type: 'message', id: `msg_${serial}`, role: 'assistant' };
    const toolCall = (call: Call) =>
      typeof call === 'string'
        ? { type: 'custom_tool_call', name: 'exec', input: `text(await tools.${call})` }
        : { type: 'function_call', ...call };
    const items = [
      ...(text === undefined ? [] : [{ ...message, content: [{ type: 'output_text', text, annotations: [] }] }]),
      ...calls.map((call, index) => ({
        id: `item_${serial}_${index}`,
        call_id: `call_${serial}_${index}`,
        ...toolCall(call),
      })),
    ];
    const usage = { input_tokens: USAGE.input, output_tokens: USAGE.output, total_tokens: USAGE.input + USAGE.output };
    return [
      { type: 'response.created', response: { id: `resp_${serial}` } },
      ...items.flatMap(itemEvents),
      { type: 'response.completed', response: { id: `resp_${serial}`, usage } },
    ];
  },
};

/** A namespace is joined to its members with `__`. The tools that `exec` can call are headings of its description. */
function namesOf({ type, name = type, description = '', tools }: Tool): string[] {
  if (tools) return tools.flatMap(namesOf).map((member) => (name === 'functions' ? member : `${name}__${member}`));
  return [name, ...(name === 'exec' ? (description.match(/(?<=^### `)\w+/gm) ?? []) : [])];
}

function entryOf(item: Item): Entry {
  if (item.type?.endsWith('_call')) return { kind: 'call', text: textOf(item.input) };
  if (item.type?.endsWith('_call_output')) return { kind: 'result', text: textOf(item.output) };
  const text = Array.isArray(item.content)
    ? item.content.map((part) => part.text ?? part.encrypted_content ?? '').join('\n')
    : '';
  return { kind: item.role === 'assistant' ? 'reply' : 'prompt', text };
}

function itemEvents(item: Item, output_index: number) {
  const position = { item_id: item.id, output_index, content_index: 0 };
  return [
    { type: 'response.output_item.added', output_index, item: item.content ? { ...item, content: [] } : item },
    ...(item.content ?? []).map(({ text }) => ({ type: 'response.output_text.delta', ...position, delta: text })),
    { type: 'response.output_item.done', output_index, item },
  ];
}
