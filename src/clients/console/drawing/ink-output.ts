type Transformer = (line: string, index: number) => string;

/**
 * The build puts this in the place of Ink's own Output, which makes an object of every cell. It only
 * notes the column of each text, and `parseInkLine` lays them over each other. It clips rows, but not columns.
 */
export class InkOutput {
  readonly #lines: string[];
  readonly #clips: Array<{ y1?: number; y2?: number }> = [];

  constructor({ height }: { height: number }) {
    this.#lines = Array.from({ length: height }, () => '');
  }

  write(x: number, y: number, text: string, { transformers }: { transformers: Transformer[] }): void {
    const { y1 = 0, y2 = this.#lines.length } = this.#clips.at(-1) ?? {};
    for (const [index, raw] of text.split('\n').entries()) {
      if (y + index < y1 || y + index >= y2 || this.#lines[y + index] === undefined) continue;
      const line = transformers.reduce((sofar, transform) => transform(sofar, index), raw);
      if (line !== '') this.#lines[y + index] += `\x1b[${x + 1}G${line}`;
    }
  }

  clip(rows: { y1?: number; y2?: number }): void {
    this.#clips.push(rows);
  }

  unclip(): void {
    this.#clips.pop();
  }

  get(): { output: string; height: number } {
    return { output: this.#lines.join('\n'), height: this.#lines.length };
  }
}
