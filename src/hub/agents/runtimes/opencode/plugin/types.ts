// The parts of OpenCode's plugin interface that colab uses.

export interface PluginOptions {
  hookCommands: { gate: string; report: string };
  /** Where the plugin writes its conversation files. */
  folder: string;
  /** The user's own OPENCODE_CONFIG_CONTENT, in base 64 so that OpenCode expands nothing in it. */
  ownConfig: string;
}

export interface PluginInput {
  directory: string;
  client: { session: { get(request: { path: { id: string } }): Promise<{ data?: SessionInfo }> } };
}

export interface SessionInfo {
  parentID?: string;
  title?: string;
}

export interface Part {
  id: string;
  sessionID: string;
  messageID: string;
  type: string;
  text?: string;
  /** Whether OpenCode or a plugin wrote this part, rather than the user. */
  synthetic?: boolean;
  callID?: string;
  state?: { status: string; error?: string };
}

export interface SessionError {
  name: string;
  data?: { message?: string; statusCode?: number; responseHeaders?: Record<string, string> };
}

export interface Message {
  id: string;
  sessionID: string;
  role?: string;
  time: { created: number; completed?: number };
  /** Why the model stopped. */
  finish?: string;
  /** `true` in the message that holds a compaction's summary. */
  summary?: unknown;
  error?: SessionError;
  tokens?: object;
  cost?: number;
}

export interface MessageWithParts {
  info: Message;
  parts: Part[];
}

export interface BusEvent {
  type: string;
  properties: {
    sessionID?: string;
    id?: string;
    requestID?: string;
    status?: { type: string };
    error?: SessionError;
    info?: Message;
    part?: Part;
  };
}

export interface CallInput {
  tool: string;
  sessionID: string;
  callID: string;
}

/** A built-in tool has `output`, and an MCP tool `content`. */
export interface ToolResult {
  output?: string;
  content?: object[];
}

export interface PluginHooks {
  config(config: { mcp?: object }): Promise<void>;
  event(input: { event: BusEvent }): Promise<void>;
  'shell.env'(input: unknown, output: { env: Record<string, string> }): Promise<void>;
  'chat.message'(input: { sessionID: string }, output: { message: { id: string }; parts: Part[] }): Promise<void>;
  'tool.execute.before'(input: CallInput, output: { args: unknown }): Promise<void>;
  'tool.execute.after'(input: CallInput & { args: unknown }, output?: ToolResult): Promise<void>;
  'experimental.chat.messages.transform'(input: unknown, output: { messages: MessageWithParts[] }): Promise<void>;
  'experimental.text.complete'(
    input: { sessionID: string; messageID: string },
    output: { text: string },
  ): Promise<void>;
}
