import { build } from 'esbuild';

export const FOR_NODE = {
  platform: 'node',
  target: 'node20',
  minifySyntax: true,
  minifyWhitespace: true,
  logLevel: 'warning',
};

/** Each file that has contributed code to any bundle so far. The licence notices are made from these. */
export const bundledFiles = new Set();

/** Bundles in memory and returns esbuild's output files. All that goes into dist/ must be bundled through here. */
export async function bundle(options) {
  const { outputFiles, metafile } = await build({
    bundle: true,
    write: false,
    // With this as the output folder, a source map names its sources from the top of the project.
    outdir: '.',
    metafile: true,
    // THIRD-PARTY-NOTICES.txt has them.
    legalComments: 'none',
    ...options,
  });
  for (const { inputs } of Object.values(metafile.outputs)) {
    for (const [file, { bytesInOutput }] of Object.entries(inputs)) if (bytesInOutput > 0) bundledFiles.add(file);
  }
  return outputFiles;
}
