/** The lines that were removed (`-`) and added (`+`), under their headings. Moving a section is no change. */
export function changedLines(before: string, after: string): string {
  const [old, current] = [sectionsOf(before), sectionsOf(after)];
  return [...new Set([...current.keys(), ...old.keys()])]
    .flatMap((heading) => {
      const [oldLines, newLines] = [old.get(heading), current.get(heading)];
      const changed = [
        ...onlyIn(oldLines, newLines).map((line) => `- ${line}`),
        ...onlyIn(newLines, oldLines).map((line) => `+ ${line}`),
      ];
      return changed.length > 0 && oldLines && newLines && heading ? [`  ${heading}`, ...changed] : changed;
    })
    .join('\n');
}

function sectionsOf(text: string): Map<string, Set<string>> {
  const sections = new Map<string, Set<string>>();
  let heading = '';
  for (const line of text.split('\n').map((each) => each.trimEnd())) {
    if (/^#{1,6}\s/.test(line)) heading = line;
    if (line !== '') sections.set(heading, (sections.get(heading) ?? new Set<string>()).add(line));
  }
  return sections;
}

function onlyIn(lines: Set<string> | undefined, others: Set<string> | undefined): string[] {
  return [...(lines ?? [])].filter((line) => !others?.has(line));
}
