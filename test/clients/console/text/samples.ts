import fc from 'fast-check';

export const SEEDED = { seed: 20, numRuns: 500 };
export const FAMILY = '👨‍👩‍👧';

const PIECES = ['a', 'word', ' ', '  ', '\n', '\t', '漢', 'e\u0301', FAMILY, '🇫🇷', '❤️', '\x1b[31m', '\u202e', 'कि'];

/** Text with wide, joined and unprintable characters. */
export const awkwardText = fc.array(fc.constantFrom(...PIECES), { maxLength: 30 }).map((pieces) => pieces.join(''));
export const awkwardLine = fc.array(fc.record({ text: awkwardText, bold: fc.boolean() }), { maxLength: 4 });

export const textOf = (line) => line.map(({ text }) => text).join('');
