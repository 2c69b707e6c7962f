/** A file of page/, bundled for a browser by scripts/plugins/web-page.js. */
declare module 'web-page:*' {
  const text: string;
  export default text;
}
