// The frame of every page: one file that loads nothing, with a policy that lets only its own script run.
import { VERSION } from "../version.js";
import { type Content, Html, html } from "./html.js";
import { pack } from "./payload.js";

/** A page's bundled script and style sheet, with their SHA-256 in base64. */
export interface Assets {
  script: string;
  scriptHash: string;
  style: string;
  styleHash: string;
}

export interface Page {
  title: string;
  body: Content;
  assets: Assets;
  /** Whether the page scores recordings, for which it needs a worker, WebAssembly and its own server's files. */
  scores?: boolean;
}

const ICON =
  "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 16 16'%3E%3Crect width='16' height='16' rx='3' fill='%2331688e'/%3E%3Cpath d='M1 8h2l2-5 3 10 2-7 1 2h4' fill='none' stroke='%23fde725' stroke-width='1.5'/%3E%3C/svg%3E";

function policyOf({ assets, scores }: Page): string {
  return [
    "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:",
    `style-src 'sha256-${assets.styleHash}'`,
    `script-src 'sha256-${assets.scriptHash}'${scores ? " 'wasm-unsafe-eval'" : ""}`,
    ...(scores ? ["worker-src blob:; child-src blob:; connect-src 'self'"] : []),
  ].join("; ");
}

export function documentOf(page: Page): string {
  return html`<!doctype html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta name="generator" content="eeg-depth ${VERSION}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policyOf(page)}">
<title>${page.title}</title>
<link rel="icon" href="${ICON}">
<style>${new Html(page.assets.style)}</style>
</head>
<body>
${page.body}
<noscript><p class="warnings">The charts need JavaScript.</p></noscript>
<footer>eeg-depth ${VERSION} is research software, not a medical device. Do not use it to guide a patient's care.</footer>
<script>${new Html(page.assets.script)}</script>
</body>
</html>
`.source;
}

export function heading(title: string, subtitle: string): Html {
  return html`<header><h1>${title}</h1><p>${subtitle}</p></header>`;
}

export const note = (text: string): Html => html`<p class="note">${text}</p>`;

/** Data that the page's script finds by its kind and draws in this place. */
export function chart(kind: "timeline" | "plot", data: unknown): Html {
  return html`<script type="application/json" data-chart="${kind}">${new Html(pack(data))}</script>\n`;
}
