import type { Rule } from '../rule.ts';

export const CI_FILES: Rule = {
  id: 'ci-files',
  reason: "This changes CI configuration, which runs with the project's secrets.",
  paths: [
    '.github/workflows/',
    '.github/actions/',
    '.gitlab-ci.yml',
    '.gitlab/ci/',
    'Jenkinsfile',
    '.circleci/',
    '.buildkite/',
    '.woodpecker/',
    '.woodpecker.yml',
    '.gitea/workflows/',
    '.forgejo/workflows/',
    '.travis.yml',
    '.drone.yml',
    '.cirrus.yml',
    'azure-pipelines.yml',
    'bitbucket-pipelines.yml',
    'appveyor.yml',
    'cloudbuild.yaml',
    'buildspec.yml',
  ],
};
