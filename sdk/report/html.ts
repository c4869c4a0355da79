// Builds HTML in which every value is text, unless this module made it.
import { firstOf } from "./text.js";

export class Html {
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }
}

export type Content = Html | string | number | false | undefined | readonly Content[];

function render(content: Content): string {
  if (content instanceof Html) return content.source;
  if (Array.isArray(content)) return content.map(render).join("");
  if (content === false || content === undefined) return "";
  return String(content).replace(/[&<>"']/g, (symbol) => `&#${symbol.charCodeAt(0)};`);
}

/** A template whose values are escaped, for text and for quoted attributes alike. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(parts.reduce((source, part, index) => source + render(values[index - 1]) + part));
}

/** The first column names the rows; the others hold figures. */
export function table(header: readonly string[], rows: readonly (readonly Content[])[]): Html {
  const line = ([name, ...cells]: readonly Content[]): Html =>
    html`<tr><th scope="row">${name}</th>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>\n`;
  const titles = header.map((title) => html`<th scope="col">${title}</th>`);
  return html`<div class="scroll"><table><thead><tr>${titles}</tr></thead><tbody>\n${rows.map(line)}</tbody></table></div>`;
}

/** A row of headline figures, each under its name. */
export function keyFigures(figures: readonly (readonly [name: string, value: Content])[]): Html {
  return html`<dl class="key-figures">${figures.map(([name, value]) => html`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>`;
}

export function warningList(messages: readonly string[]): Content {
  const items = firstOf(messages).map((text) => html`<li>${text}</li>`);
  return items.length > 0 && html`<ul class="warnings" aria-label="Warnings">${items}</ul>`;
}
