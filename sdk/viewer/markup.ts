// The viewer's page before its script has run.
import { type Assets, documentOf } from "../report/document.js";
import { html } from "../report/html.js";

export function viewerPage(assets: Assets): string {
  const body = html`<header>
<h1 id="name">eeg-depth viewer</h1>
<p id="facts"></p>
<div class="toolbar">
<span id="recording-controls" hidden>
<label>Channel <select id="channel"></select></label>
<button type="button" id="choose-measures">Measures…</button>
<button type="button" id="file-options">File options…</button>
<button type="button" id="add" title="Events, doses, saved marks, a model, or settings">Add table or model…</button>
<button type="button" id="download" title="This channel's scores, as CSV">Download table</button>
<button type="button" id="save-marks" disabled>Save marks</button>
</span>
<button type="button" id="open" title="Open a recording">Open…</button>
<input type="file" id="files" multiple hidden>
<input type="file" id="additions" multiple hidden>
</div>
</header>
<main>
<p id="error" class="warnings" hidden><span id="problem" role="alert"></span> <button type="button" id="dismiss">Close</button></p>
<p id="status" role="status"></p>
<p id="busy" hidden><progress id="progress" aria-labelledby="status"></progress> <button type="button" id="cancel">Cancel</button></p>
<section id="welcome">
<h2 class="welcome-title">Drop an EEG recording here</h2>
<p>It is scored in this browser. Nothing is uploaded.</p>
<p><button type="button" id="browse" class="large primary">Choose a file…</button> <button type="button" id="simulated" class="large">Try a simulated case</button></p>
<p class="note" id="formats">If a recording is several files, drop them together.</p>
</section>
<ul id="warnings" class="warnings" aria-label="Warnings" hidden></ul>
</main>`;
  return documentOf({ title: "eeg-depth viewer", body, assets, scores: true });
}
