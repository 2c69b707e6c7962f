import { type Api, textOf, USAGE } from './api.ts';
import type { Entry } from './script.ts';

interface Block {
  type: string;
  text?: string;
  content?: unknown;
  input?: object;
}

interface Body {
  model: string;
  stream?: boolean;
  system?: Block[];
  tools?: Array<{ name: string }>;
  messages: Array<{ role: string; content: string | Block[] }>;
}

export const anthropic: Api<Body, { name: string; input: object }> = {
  cli: 'claude',
  path: /\/v1\/messages/,
  isAside: (body) => !body.tools?.length,
  instructions: (body) => body.system?.map(({ text }) => text).join('\n') ?? '',
  history: (body) =>
    body.messages.flatMap(({ role, content }) =>
      (typeof content === 'string' ? [{ type: 'text', text: content }] : content).map((block) => entryOf(role, block)),
    ),
  offeredTools: (body) => body.tools?.map(({ name }) => name) ?? [],
  run: (command) => ({ name: 'Bash', input: { command } }),
  write: (path, content) => ({ name: 'Write', input: { file_path: path, content } }),
  mcp: (tool, input) => ({ name: `mcp__colab__${tool}`, input }),
  tool: (name, input) => ({ name, input }),
  encode({ serial, text, calls = [] }, { model, stream }) {
    const content = [
      ...(text === undefined ? [] : [{ type: 'text', text }]),
      ...calls.map((call, index) => ({ type: 'tool_use', id: `toolu_${serial}_${index}`, ...call })),
    ];
    const stop_reason = calls.length > 0 ? 'tool_use' : 'end_turn';
    const usage = { input_tokens: USAGE.input, output_tokens: USAGE.output };
    const message = { id: `msg_${serial}`, type: 'message', role: 'assistant', model, usage };
    if (!stream) return { ...message, stop_reason, content };
    return [
      { type: 'message_start', message: { ...message, content: [], stop_reason: null } },
      ...content.flatMap(blockEvents),
      { type: 'message_delta', delta: { stop_reason }, usage },
      { type: 'message_stop' },
    ];
  },
};

function entryOf(role: string, block: Block): Entry {
  if (block.type === 'tool_use') return { kind: 'call', text: textOf(block.input) };
  if (block.type === 'tool_result') return { kind: 'result', text: textOf(block.content) };
  return { kind: role === 'assistant' ? 'reply' : 'prompt', text: block.text ?? '' };
}

function blockEvents(block: Block, index: number) {
  const [empty, delta] = block.input
    ? [{ input: {} }, { type: 'input_json_delta', partial_json: textOf(block.input) }]
    : [{ text: '' }, { type: 'text_delta', text: block.text }];
  return [
    { type: 'content_block_start', index, content_block: { ...block, ...empty } },
    { type: 'content_block_delta', index, delta },
    { type: 'content_block_stop', index },
  ];
}
