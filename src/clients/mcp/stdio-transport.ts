import type { Transport } from '@modelcontextprotocol/sdk/shared/transport.js';
import { ErrorCode, type JSONRPCMessage, JSONRPCMessageSchema } from '@modelcontextprotocol/sdk/types.js';
import * as z from 'zod';
import { RequestReader } from '../../api/protocol/request-reader.ts';
import { parseJson } from '../../lib/text/decode.ts';

const withIdSchema = z.object({ id: z.union([z.string(), z.number()]) });

/** MCP on standard input and output. The SDK's transport leaves a bad line unanswered, and closes at a long one. */
export class StdioTransport implements Transport {
  onmessage: Transport['onmessage'];
  onclose: Transport['onclose'];

  async start(): Promise<void> {
    const reader = new RequestReader({
      line: (text) => this.#receive(text),
      refuse: (reason, id) => refuse(ErrorCode.InvalidRequest, reason, id),
    });
    process.stdin.setEncoding('utf8').on('data', (chunk: string) => reader.feed(chunk));
    process.stdout.on('drain', () => process.stdin.resume());
  }

  async send(message: JSONRPCMessage): Promise<void> {
    write(message);
  }

  async close(): Promise<void> {
    process.stdin.destroy();
    this.onclose?.();
  }

  #receive(text: string): void {
    if (text.trim() === '') return;
    const value = parseJson(text);
    const { data: message } = JSONRPCMessageSchema.safeParse(value);
    if (message) this.onmessage?.(message);
    else if (value === undefined) refuse(ErrorCode.ParseError, 'This line is not JSON.', undefined);
    else
      refuse(ErrorCode.InvalidRequest, 'This is not a JSON-RPC 2.0 message.', withIdSchema.safeParse(value).data?.id);
  }
}

function refuse(code: ErrorCode, message: string, id: string | number | undefined): void {
  write({ jsonrpc: '2.0', id: id ?? null, error: { code, message } });
}

/** Input pauses while the client is not reading the output, or the replies would pile up in memory. */
function write(message: object): void {
  if (!process.stdout.write(`${JSON.stringify(message)}\n`)) process.stdin.pause();
}
