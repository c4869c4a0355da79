// Pages of the manual have parts that scripts write, between <!-- table: NAME --> and <!-- end -->.

export function table(header: string[], rows: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.join(" | ")} |`;
  return [line(header), `|${"---|".repeat(header.length)}`, ...rows.map(line)].join("\n");
}

export const code = (name: string): string => `\`${name}\``;

export const percent = (share: number, digits = 1): string => `${(100 * share).toFixed(digits)}%`;

export function withParts(page: string, parts: Record<string, string>): string {
  return Object.entries(parts).reduce((text, [name, part]) => {
    const place = new RegExp(`(<!-- table: ${name} -->\n).*?(<!-- end -->)`, "s");
    if (!place.test(text)) throw new Error(`The page has no place for the table ${name}.`);
    return text.replace(place, (_, opening, closing) => `${opening}${part}\n${closing}`);
  }, page);
}
