import { type Arguments, type OptionSyntax, parseArguments, tableByNames } from './options.ts';
import type { Word } from './word.ts';

/** Programs whose first operand is a subcommand, with the options whose value could be mistaken for the subcommand. */
const PROGRAMS_WITH_SUBCOMMANDS = tableByNames<OptionSyntax>({
  git: { valueOptions: '-C -c --git-dir --work-tree --namespace --config-env --attr-source' },
  npm: {
    valueOptions:
      '-C -w --prefix --workspace --registry --userconfig --globalconfig --cache --loglevel --tag --access --otp ' +
      '--scope --location --script-shell --package --call -c --omit --include --pack-destination --logs-dir --color',
  },
  pnpm: {
    valueOptions:
      '-C -F --dir --filter --filter-prod --registry --reporter --loglevel --workspace-concurrency --package',
  },
  'yarn|bun': { valueOptions: '--cwd --registry --cache-folder --modules-folder --filter' },
  pip: {
    valueOptions:
      '--python --proxy --log --cache-dir --timeout --retries --cert --trusted-host --index-url -i -r -e -c',
  },
  uv: { valueOptions: '--directory --project --config-file --cache-dir --color' },
  'poetry|pdm|hatch|flit|pipenv|pipx|twine|gem|bundle|conda|mamba|mise': {
    valueOptions: '-C -P --directory --project',
  },
  cargo: { valueOptions: '-C -Z --config --color --manifest-path' },
  'docker|podman|nerdctl|buildah|docker-compose': {
    valueOptions:
      '-H -c -l -f -p --host --context --config --log-level --tlscacert --tlscert --tlskey --connection --url ' +
      '-o --output --namespace --builder --file --project-name --project-directory --profile --env-file',
  },
  'kubectl|oc': {
    valueOptions:
      '-n -s -v -f -l -o --namespace --context --cluster --user --server --kubeconfig --kuberc --token --as --as-group ' +
      '--as-uid --request-timeout --cache-dir --certificate-authority --client-certificate --client-key --username ' +
      '--password --tls-server-name --profile --profile-output --v --vmodule --filename --selector --output --log-file',
  },
  helm: { valueOptions: '-n --namespace --kube-context --kubeconfig --kube-apiserver --kube-token --registry-config' },
  'terraform|tofu|terragrunt|packer': { singleDash: true },
  aws: { valueOptions: '--profile --region --output --endpoint-url --query --color --ca-bundle' },
  'pulumi|cdk|cdktf|sam|serverless|sls|sst|fly|flyctl|vercel|netlify|wrangler|firebase|heroku|railway|az|doctl|eksctl|gsutil|argocd|flux|helmfile|skaffold|kamal|nomad|vault|kops|eb|azd|supabase':
    {
      valueOptions:
        '-C -s -a -c -e -f -n -p --cwd --stack --app --config --env --profile --project --stage --token --scope',
    },
  'nvm|fnm|volta|asdf|pyenv|rbenv|nodenv|rustup|aws-vault|op|doppler|infisical|dotenvx|pixi|rye|devbox|direnv': {},
  'go|deno|jsr|lerna|changeset|vsce|ovsx|dotnet|nuget|composer|dart|flutter|pod|mix|maturin|goreleaser|glab|hub|skopeo|crane|oras|prisma|colab|jj':
    {},
  'brew|port|apt|apt-get|aptitude|dnf|yum|zypper|apk|snap|flatpak|winget|choco|scoop': { valueOptions: '-o -t' },
  gh: { valueOptions: '-R --repo' },
  gcloud: { valueOptions: '--project --account --configuration --region --format --verbosity' },
});

/** The options of single subcommands, where they differ from the program's, and of programs without subcommands. */
const SPECIFIC_SYNTAX = tableByNames<OptionSyntax>({
  'git tag': {
    valueOptions: '-m -F -u --message --file --local-user --sort --format --cleanup --trailer',
    attachedValueOptions: '-n',
  },
  'git push': { valueOptions: '-o --push-option --repo --receive-pack --exec' },
  'git clean': { valueOptions: '-e --exclude' },
  'git stash': { valueOptions: '-m --message' },
  'git switch': { valueOptions: '-c -C --create --force-create' },
  'git restore': { valueOptions: '-s --source' },
  'git checkout': { valueOptions: '-b -B --orphan' },
  'git subtree': { valueOptions: '-P -m --prefix --message' },
  'git update-ref': { valueOptions: '-m' },
  find: { singleDash: true, valueOptions: '-name -iname -path -ipath -regex -printf' },
  make: { valueOptions: '-C -f -I -o -W --directory --file' },
});

export function takesSubcommand(program: string): boolean {
  return PROGRAMS_WITH_SUBCOMMANDS.has(program);
}

/** The global options, then the subcommand and all that follows it as operands. */
export function splitAtSubcommand(program: string, args: readonly Word[]): Arguments {
  const toolchain = program === 'cargo' && args[0]?.text.startsWith('+');
  return parseArguments(toolchain ? args.slice(1) : args, {
    ...PROGRAMS_WITH_SUBCOMMANDS.get(program),
    stopsAtOperand: true,
  });
}

/** All of a program's options and operands. The operands start with the subcommands. */
export function argumentsOf(program: string, args: readonly Word[]): Arguments {
  if (!takesSubcommand(program)) return parseArguments(args, SPECIFIC_SYNTAX.get(program));
  const global = splitAtSubcommand(program, args);
  const [subcommand, ...rest] = global.operands;
  if (!subcommand) return global;
  const subcommandArguments = parseArguments(
    rest,
    SPECIFIC_SYNTAX.get(`${program} ${subcommand.text}`) ?? PROGRAMS_WITH_SUBCOMMANDS.get(program),
  );
  return {
    options: [...global.options, ...subcommandArguments.options],
    operands: [subcommand, ...subcommandArguments.operands],
  };
}

/** If one of these words follows an unlisted option, it is taken for the subcommand and not for the option's value. */
const COMMON_SUBCOMMAND =
  /^(run(-script)?|exec|x|dlx|test|build|help|install|i|add|remove|view|info|show|search|list|ls|why|get|describe|logs|explain|config|auth|workspaces?)$/;

/** Every way to parse the arguments. In `npm --unlisted always publish`, the subcommand could be either word. */
export function possibleArgumentsOf(program: string, args: readonly Word[], guessesLeft = 4): Arguments[] {
  const plain = argumentsOf(program, args);
  if (guessesLeft === 0 || program === 'git' || !takesSubcommand(program)) return [plain];
  const { options, operands } = splitAtSubcommand(program, args);
  const [last, first] = [options.at(-1), operands[0]];
  if (!last || last.value || !first || COMMON_SUBCOMMAND.test(first.text)) return [plain];
  return [plain, ...possibleArgumentsOf(program, args.toSpliced(args.length - operands.length, 1), guessesLeft - 1)];
}
