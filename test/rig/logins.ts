import { stringify } from 'smol-toml';

const ANTHROPIC_KEY = `sk-ant-dummy-${'0'.repeat(32)}`;

export interface Login {
  /** The scripted model's address. */
  url: string;
  trustedFolder: string;
  /** Leaves the CLI's own permission prompts on. */
  ask: boolean;
}

/** For each CLI, the environment and files of a logged-in user. `files` are relative to the home folder. */
export const LOGINS = {
  claude: ({ url, trustedFolder, ask }: Login) => ({
    env: {
      ANTHROPIC_BASE_URL: url,
      ANTHROPIC_API_KEY: ANTHROPIC_KEY,
      DISABLE_AUTOUPDATER: '1',
      DISABLE_TELEMETRY: '1',
      CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1',
    },
    files: {
      '.claude.json': JSON.stringify({
        hasCompletedOnboarding: true,
        customApiKeyResponses: { approved: [ANTHROPIC_KEY.slice(-20)] },
        projects: { [trustedFolder]: { hasTrustDialogAccepted: true } },
      }),
      '.claude/settings.json': JSON.stringify({
        permissions: {
          allow: ask ? [] : ['Bash', 'Write', 'Edit'],
          defaultMode: 'default',
          disableAutoMode: 'disable',
        },
      }),
    },
  }),

  codex: ({ url, trustedFolder, ask }: Login) => ({
    env: { SCRIPTED_KEY: 'dummy' },
    files: {
      '.codex/config.toml': stringify({
        check_for_update_on_startup: false,
        model_provider: 'scripted',
        ...(ask ? {} : { approval_policy: 'never', sandbox_mode: 'danger-full-access' }),
        analytics: { enabled: false },
        feedback: { enabled: false },
        features: { plugins: false, apps: false, daemon_updates: false },
        model_providers: {
          scripted: { name: 'scripted', base_url: `${url}/v1`, env_key: 'SCRIPTED_KEY', wire_api: 'responses' },
        },
        projects: { [trustedFolder]: { trust_level: 'trusted' } },
      }),
    },
  }),

  gemini: ({ url, trustedFolder, ask }: Login) => ({
    env: { GOOGLE_GEMINI_BASE_URL: url, GEMINI_API_KEY: 'dummy' },
    files: {
      '.gemini/settings.json': JSON.stringify({
        model: { name: 'gemini-2.5-pro' },
        security: { auth: { selectedType: 'gemini-api-key' } },
        privacy: { usageStatisticsEnabled: false },
        general: { enableAutoUpdate: false, enableAutoUpdateNotification: false },
      }),
      '.gemini/trustedFolders.json': JSON.stringify({ [trustedFolder]: 'TRUST_FOLDER' }),
      '.gemini/policies/test.toml': stringify({
        rule: (ask ? [] : ['run_shell_command', 'write_file', 'replace']).map((toolName) => ({
          toolName,
          decision: 'allow',
          priority: 100,
        })),
      }),
    },
  }),

  opencode: ({ url, ask }: Login) => ({
    env: { OPENCODE_DISABLE_MODELS_FETCH: '1', OPENCODE_DISABLE_AUTOUPDATE: '1', OPENCODE_DISABLE_LSP_DOWNLOAD: '1' },
    files: {
      '.config/opencode/opencode.json': JSON.stringify({
        model: 'scripted/model',
        enabled_providers: ['scripted'],
        permission: { bash: ask ? 'ask' : 'allow' },
        provider: {
          scripted: {
            npm: '@ai-sdk/anthropic',
            options: { baseURL: `${url}/opencode`, apiKey: 'dummy' },
            // Dollars for a million tokens.
            models: { model: { cost: { input: 1, output: 20 }, limit: { context: 200_000, output: 8000 } } },
          },
        },
      }),
      // OpenCode downloads its plugin package at each start, unless these files make it look installed.
      '.config/opencode/node_modules/.keep': '',
      '.config/opencode/package-lock.json': JSON.stringify({
        packages: { '': { dependencies: { '@opencode-ai/plugin': '*' } } },
      }),
    },
  }),
};
