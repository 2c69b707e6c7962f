import { type Api, textOf, USAGE } from './api.ts';
import type { Entry } from './script.ts';

interface Part {
  text?: string;
  functionCall?: object;
  functionResponse?: { response: unknown };
}

interface Body {
  systemInstruction?: { parts: Part[] };
  tools?: Array<{ functionDeclarations?: Array<{ name: string }> }>;
  contents: Array<{ role: string; parts: Part[] }>;
}

export const google: Api<Body, { name: string; args: object }> = {
  cli: 'gemini',
  path: /generateContent/i,
  isAside: (body) => !body.tools?.length,
  instructions: (body) => body.systemInstruction?.parts.map(({ text }) => text).join('\n') ?? '',
  history: (body) => body.contents.flatMap(({ role, parts }) => parts.map((part) => entryOf(role, part))),
  offeredTools: (body) => body.tools?.flatMap((tool) => tool.functionDeclarations ?? []).map(({ name }) => name) ?? [],
  run: (command) => ({ name: 'run_shell_command', args: { command } }),
  write: (path, content) => ({ name: 'write_file', args: { file_path: path, content } }),
  mcp: (tool, args) => ({ name: `mcp_colab_${tool}`, args }),
  tool: (name, args) => ({ name, args }),
  encode({ text, calls = [] }, _body, url) {
    const parts = [...(text === undefined ? [] : [{ text }]), ...calls.map((functionCall) => ({ functionCall }))];
    const answer = {
      candidates: [{ index: 0, finishReason: 'STOP', content: { role: 'model', parts } }],
      usageMetadata: {
        promptTokenCount: USAGE.input,
        candidatesTokenCount: USAGE.output,
        totalTokenCount: USAGE.input + USAGE.output,
      },
    };
    return url.includes('stream') ? [answer] : answer;
  },
};

function entryOf(role: string, part: Part): Entry {
  if (part.functionCall) return { kind: 'call', text: textOf(part.functionCall) };
  if (part.functionResponse) return { kind: 'result', text: textOf(part.functionResponse.response) };
  return { kind: role === 'model' ? 'reply' : 'prompt', text: part.text ?? '' };
}
