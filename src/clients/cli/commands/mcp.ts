import { type Command, Option } from 'commander';
import { ColabError } from '../../../lib/errors.ts';
import { asOption, type CommonOptions, jsonOption, ownCommand, print, projectPlace, warn } from '../with-hub.ts';

interface McpOptions extends CommonOptions {
  repo?: string;
}

const repoOption = (): Option => new Option('--repo <folder>', 'the repository, if it is not the working folder');

export function addMcpCommands(program: Command): void {
  const mcp = program
    .command('mcp')
    .description('serve the mailbox to an MCP client, on standard input and output')
    .addOption(asOption())
    .addOption(repoOption())
    .action(async ({ as, repo }: McpOptions) => {
      enter(repo);
      const { serveStdio } = await import('../../mcp/stdio.ts');
      await serveStdio(await projectPlace(), as);
    });
  mcp
    .command('config')
    .description("print the snippet for a client's settings")
    .argument('<client>', 'claude, codex, gemini, opencode, cursor or vscode')
    .addOption(asOption())
    .addOption(repoOption())
    .addOption(jsonOption())
    .action(async (client: string, options: McpOptions) => {
      enter(options.repo ?? mcp.opts().repo);
      const { clientConfig } = await import('../../mcp/client-config.ts');
      const config = clientConfig(client, ownCommand(), (await projectPlace()).root, options.as ?? mcp.opts().as);
      if (!options.json) warn([`Add this to ${config.file}:`]);
      print({ data: config, text: config.snippet }, options);
    });
}

function enter(folder: string | undefined): void {
  try {
    if (folder !== undefined) process.chdir(folder);
  } catch {
    throw new ColabError(`--repo names no folder: ${folder}`, 'usage');
  }
}
