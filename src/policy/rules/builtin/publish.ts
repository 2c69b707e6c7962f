import { hasOption, optionValues } from '../../shell/options.ts';
import type { Rule } from '../rule.ts';
import { always, each, forReal, lacking, only, unlessDryRun } from '../spellings.ts';

const IMAGE_BUILDS = ['docker|podman|nerdctl|docker-compose build', 'docker buildx|builder|image|compose build|b|bake'];

export const PUBLISH: Rule = {
  id: 'publish',
  reason: 'This packages or publishes a release, which is hard to take back.',
  operations: [
    unlessDryRun(npmStarts('publish'), 'pnpm|yarn|bun publish', 'yarn npm publish', 'pnpm recursive publish'),
    unlessDryRun(npmStarts('pack'), 'pnpm|yarn pack', 'bun pm pack'),
    unlessDryRun('npm|pnpm unpublish'),
    unlessDryRun('twine upload', 'uv|poetry|pdm|hatch|flit|rye|maturin publish', 'maturin upload'),
    always(
      'docker|podman|nerdctl|buildah|docker-compose|crane|oras push',
      'docker|podman image|manifest|compose push',
      'docker buildx imagetools create',
      ...IMAGE_BUILDS.map((words) => `${words} --push`),
    ),
    only(IMAGE_BUILDS, (args) =>
      optionValues(args, '-o --output').some(({ text }) => /type=registry|push=true/.test(text)),
    ),
    only('skopeo copy|sync', ({ operands }) => operands.at(-1)?.text.startsWith('docker://') ?? false),
    ...each(
      [
        'cargo publish|yank',
        'deno|jsr|lerna|changeset|vsce|ovsx publish',
        'dart|flutter pub publish',
        'mix hex.publish',
        'npm deprecate',
        'npm|pnpm dist-tag|owner add|rm|set',
      ],
      forReal,
    ),
    ...each([
      'gem push|yank',
      'nuget|helm push',
      'dotnet nuget push',
      'pod trunk push',
      'crane copy|cp',
      'gh pr merge',
      'glab mr merge',
      'gh|glab|hub release create|upload|edit|delete|delete-asset',
      'gh|glab repo delete|archive',
    ]),
    ...each(
      ['semantic-release', 'release-it', 'np', 'goreleaser release', 'gh-pages'],
      lacking('-d --dry-run --preview --snapshot'),
    ),
    only('cargo release', (args) => hasOption(args, '-x --execute')),
    only('mvn|mvnw', ({ operands }) =>
      operands.some(({ text }) => /^(deploy(:.*)?|release:perform|jib:build)$/.test(text)),
    ),
    only(
      'gradle|gradlew|sbt',
      (args) =>
        !hasOption(args, '-m --dry-run') && args.operands.some(({ text }) => /(^|:)publish(?!.*Local)/.test(text)),
    ),
    only('rake', ({ operands }) => operands.some(({ text }) => text === 'release')),
    only(
      'python',
      ({ operands }) => operands[0]?.text === 'setup.py' && operands.some(({ text }) => text === 'upload'),
    ),
    only(
      'gh api',
      (args, { argv }) =>
        argv.some(({ text }) => /^(-X|--method=)?(PUT|POST|PATCH|DELETE)$/i.test(text)) &&
        args.operands.some(({ text }) => /\/(merges?|releases|git\/refs)(\/|$)/.test(text)),
    ),
  ],
};

/** npm takes any unambiguous start of a subcommand. */
function npmStarts(subcommand: string): string {
  return `npm ${Array.from({ length: subcommand.length - 1 }, (_, index) => subcommand.slice(0, index + 2)).join('|')}`;
}
