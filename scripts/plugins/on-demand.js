/** Large libraries that synchronous code seldom needs. `import()` cannot split those off, so each is built alone. */
export const ON_DEMAND_LIBRARIES = ['chardet', 'iconv-lite'];

/** Leaves each import of such a library as a `require` of that library's own file in dist/. */
export const onDemandLibraries = {
  name: 'on demand',
  setup(bundler) {
    bundler.onResolve({ filter: new RegExp(`^(${ON_DEMAND_LIBRARIES.join('|')})$`) }, ({ path }) => ({
      path: `./${path}.js`,
      external: true,
    }));
  },
};
