type Transformer = (line: string, index: number) => string;

/**
 * The build puts this in the place of Ink's own Output, which makes an object of every cell. It only
 * notes the column of each text, and `parseInkLine` lays them over each other. It cannot clip.
 */
export class InkOutput {
  readonly #lines: string[];

  constructor({ height }: { height: number }) {
    this.#lines = Array.from({ length: height }, () => '');
  }

  write(x: number, y: number, text: string, { transformers }: { transformers: Transformer[] }): void {
    for (const [index, raw] of text.split('\n').entries()) {
      if (this.#lines[y + index] === undefined) continue;
      const line = transformers.reduce((sofar, transform) => transform(sofar, index), raw);
      if (line !== '') this.#lines[y + index] += `\x1b[${x + 1}G${line}`;
    }
  }

  get(): { output: string; height: number } {
    return { output: this.#lines.join('\n'), height: this.#lines.length };
  }
}
