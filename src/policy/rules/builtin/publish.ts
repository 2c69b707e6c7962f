import { hasOption, optionValues } from '../../shell/options.ts';
import type { Rule } from '../rule.ts';
import { anyUseOf, isRealRun, separately, someUsesOf, unlessDryRun, withoutOption } from '../spellings.ts';

const IMAGE_BUILDS = ['docker|podman|nerdctl|docker-compose build', 'docker buildx|builder|image|compose build|b|bake'];

export const PUBLISH: Rule = {
  id: 'publish',
  reason: 'This packages or publishes a release, which is hard to take back.',
  operations: [
    unlessDryRun(npmAbbreviations('publish'), 'pnpm|yarn|bun publish', 'yarn npm publish', 'pnpm recursive publish'),
    unlessDryRun(npmAbbreviations('pack'), 'pnpm|yarn pack', 'bun pm pack'),
    unlessDryRun('npm|pnpm unpublish'),
    unlessDryRun('twine upload', 'uv|poetry|pdm|hatch|flit|rye|maturin publish', 'maturin upload'),
    anyUseOf(
      'docker|podman|nerdctl|buildah|docker-compose|crane|oras push',
      'docker|podman image|manifest|compose push',
      'docker buildx imagetools create',
      ...IMAGE_BUILDS.map((words) => `${words} --push`),
    ),
    someUsesOf(IMAGE_BUILDS, (args) =>
      optionValues(args, '-o --output').some(({ text }) => /type=registry|push=true/.test(text)),
    ),
    someUsesOf('skopeo copy|sync', ({ operands }) => operands.at(-1)?.text.startsWith('docker://') ?? false),
    ...separately(
      [
        'cargo publish|yank',
        'deno|jsr|lerna|changeset|vsce|ovsx publish',
        'dart|flutter pub publish',
        'mix hex.publish',
        'npm deprecate',
        'npm|pnpm dist-tag|owner add|rm|set',
      ],
      isRealRun,
    ),
    ...separately([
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
    ...separately(
      ['semantic-release', 'release-it', 'np', 'goreleaser release', 'gh-pages'],
      withoutOption('-d --dry-run --preview --snapshot'),
    ),
    someUsesOf('cargo release', (args) => hasOption(args, '-x --execute')),
    someUsesOf('mvn|mvnw', ({ operands }) =>
      operands.some(({ text }) => /^(deploy(:.*)?|release:perform|jib:build)$/.test(text)),
    ),
    someUsesOf(
      'gradle|gradlew|sbt',
      (args) =>
        !hasOption(args, '-m --dry-run') && args.operands.some(({ text }) => /(^|:)publish(?!.*Local)/.test(text)),
    ),
    someUsesOf('rake', ({ operands }) => operands.some(({ text }) => text === 'release')),
    someUsesOf(
      'python',
      ({ operands }) => operands[0]?.text === 'setup.py' && operands.some(({ text }) => text === 'upload'),
    ),
    someUsesOf(
      'gh api',
      (args, { argv }) =>
        argv.some(({ text }) => /^(-X|--method=)?(PUT|POST|PATCH|DELETE)$/i.test(text)) &&
        args.operands.some(({ text }) => /\/(merges?|releases|git\/refs)(\/|$)/.test(text)),
    ),
  ],
};

/** npm takes any unambiguous start of a subcommand. */
function npmAbbreviations(subcommand: string): string {
  return `npm ${Array.from({ length: subcommand.length - 1 }, (_, index) => subcommand.slice(0, index + 2)).join('|')}`;
}
