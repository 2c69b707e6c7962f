import icon from 'web-page:icon.svg';
import html from 'web-page:index.html';
import script from 'web-page:main.ts';
import style from 'web-page:style.css';

/** The web page's files, by path. They hold no data, so they are served without a token. */
export const ASSETS: ReadonlyMap<string, { type: string; text: string }> = new Map([
  ['/', { type: 'text/html', text: html }],
  ['/page.js', { type: 'text/javascript', text: script }],
  ['/page.css', { type: 'text/css', text: style }],
  ['/icon.svg', { type: 'image/svg+xml', text: icon }],
]);
