import { build } from 'esbuild';

/** `import text from 'web-page:FILE'` gives that file of src/clients/web/page/, bundled for a browser. */
export const webPage = {
  name: 'web page',
  setup(bundler) {
    bundler.onResolve({ filter: /^web-page:/ }, ({ path }) => ({ path: path.split(':')[1], namespace: 'web-page' }));
    bundler.onLoad({ filter: /./, namespace: 'web-page' }, async ({ path }) => {
      const { outputFiles } = await build({
        entryPoints: [`src/clients/web/page/${path}`],
        loader: { '.html': 'copy', '.svg': 'copy' },
        target: ['es2022', 'safari16'],
        bundle: true,
        minify: true,
        write: false,
        outdir: 'page',
      });
      return { contents: outputFiles[0].text, loader: 'text' };
    });
  },
};
