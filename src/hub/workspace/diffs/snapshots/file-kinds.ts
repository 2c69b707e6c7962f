import { baseNameOf, parentsOf, type RawPath } from '../file-change.ts';

const GENERATED_FOLDERS = new Set(
  [
    // Dependencies
    'node_modules bower_components jspm_packages .pnpm-store .yarn .npm vendor deps _deps Pods Carthage elm-stuff',
    '.venv venv virtualenv site-packages __pypackages__ .eggs .tox .nox .pixi .conda .direnv .devenv .terraform .m2',
    // Build output
    'dist build _build .build builds out .out .output target obj lib-cov generated',
    '__generated__ .generated DerivedData CMakeFiles dist-newstyle .stack-work zig-out .zig-cache _site',
    '.next .nuxt .svelte-kit .astro .docusaurus .expo .angular .serverless .wrangler cdk.out storybook-static',
    'lib lib64 bin esm cjs gen output Debug Release',
    '.gradle .dart_tool .bloop .metals .vs .ipynb_checkpoints',
    // Caches and reports
    '.turbo .nx .vite .swc .hypothesis coverage htmlcov .nyc_output test-results playwright-report log logs tmp .tmp temp',
  ].flatMap((line) => line.split(' ')),
);
const GENERATED_FOLDER = /caches?_*$|\.egg-info$|\.dSYM$|^(cmake-build|bazel)-|^(build|dist|\.?venv)[-_.\d]/i;
const GENERATED_FILE = new RegExp(
  [
    /\.(log(\.\d+)?|py[cod]|o|obj|a|lo|la|so(\.\d+)*|dylib|dll|exe|pdb|d|gch|gc(da|no)|class|jar|war|beam|hi|elc|rlib|wasm)$/,
    /\.(map|min\.(js|css)|d\.[cm]?ts|tsbuildinfo|whl|tgz|lcov|prof(raw)?|aux|toc|fls|fdb_latexmk|synctex\.gz|out)$/,
    /\.(sw[a-p]|pid|lock|sock|tmp|temp)$|cache$|-(wal|shm|journal)$|~$/,
    /^(\.DS_Store|Thumbs\.db|\.coverage(\..*)?|coverage\.\w+|workspace\.xml|tags|TAGS|\.#.*|#.*#)$/,
  ]
    .map(({ source }) => source)
    .join('|'),
);

const ENV_FILE = /^\.env([.\-_].*)?$|\.env$/;
const SECRET_FILE =
  /^\.(envrc|npmrc|netrc|pypirc|dev\.vars)$|secret|credential|^id_(rsa|ecdsa|ed25519)$|\.(pem|key|p12|pfx|jks|keystore|tfvars)$/i;
const LOCAL_SETTINGS = /(^|[._-])local([._-]|$)|\.tfstate$/i;
const CONFIGURATION = /\.(ya?ml|toml|ini|cfg|conf|properties)$|config|settings/i;
const EXAMPLE = /[._-](example|sample|template|dist|defaults?|schema)\b/i;

/** Build output, dependencies, caches and logs, by their usual names. A folder's name ends in a slash. */
export function isGenerated(path: RawPath): boolean {
  const name = baseNameOf(path);
  if (path.endsWith('/')) return GENERATED_FOLDERS.has(name) || GENERATED_FOLDER.test(name);
  return GENERATED_FILE.test(name) && !(isEnvFile(name) && /\.te?mp$/.test(name));
}

export function isInGeneratedFolder(path: RawPath): boolean {
  return parentsOf(path).some((folder) => isGenerated(`${folder}/`));
}

export function isConfiguration(path: RawPath): boolean {
  return CONFIGURATION.test(baseNameOf(path));
}

/** A `.env` under any of its usual names, but not the example that projects commit. */
export function isEnvFile(path: RawPath): boolean {
  return ENV_FILE.test(baseNameOf(path)) && !isExample(path);
}

export function isSecret(path: RawPath): boolean {
  return isEnvFile(path) || (SECRET_FILE.test(baseNameOf(path)) && !isExample(path));
}

export function isExample(path: RawPath): boolean {
  return EXAMPLE.test(baseNameOf(path));
}

/** The ignored files that matter most, and are kept however many others there are. */
export function isSecretOrLocalSettings(path: RawPath): boolean {
  return isSecret(path) || LOCAL_SETTINGS.test(baseNameOf(path));
}
