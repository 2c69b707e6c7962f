import { bundle } from '../bundle.js';

/** `import text from 'web-page:FILE'` gives that file of src/clients/web/page/, bundled for a browser. */
export const webPage = {
  name: 'web page',
  setup(bundler) {
    bundler.onResolve({ filter: /^web-page:/ }, ({ path }) => ({ path: path.split(':')[1], namespace: 'web-page' }));
    bundler.onLoad({ filter: /./, namespace: 'web-page' }, async ({ path }) => {
      const [{ text }] = await bundle({
        entryPoints: [`src/clients/web/page/${path}`],
        loader: { '.html': 'copy', '.svg': 'copy' },
        target: ['es2022', 'safari16'],
        minify: true,
      });
      return { contents: text, loader: 'text' };
    });
  },
};
