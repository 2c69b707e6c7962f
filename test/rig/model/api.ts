import type { Entry } from './script.ts';

export const USAGE = { input: 1000, output: 50 };

export interface Reply<Call> {
  /** Unique among this model's replies. */
  serial: number;
  text?: string;
  calls?: Call[];
}

/** One vendor's wire format, and the tools of the CLI that speaks it. */
export interface Api<Body = unknown, Call = unknown> {
  cli: string;
  path: RegExp;
  /** A request outside the conversation, such as for a title. */
  isAside(body: Body): boolean;
  instructions(body: Body): string;
  history(body: Body): Entry[];
  /** The names of the tools that the request declares. */
  offeredTools(body: Body): string[];
  run(command: string, ask: boolean): Call;
  write(path: string, content: string): Call;
  mcp(tool: string, input: object): Call;
  tool(name: string, input: object): Call;
  /** An array is sent as a stream of events. */
  encode(reply: Reply<Call>, body: Body, url: string): object | object[];
}

export function textOf(value: unknown) {
  return typeof value === 'string' ? value : JSON.stringify(value ?? '');
}
