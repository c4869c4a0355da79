#!/usr/bin/env node
// `score` has a bundle of its own, which starts sooner.
void import(new URL(process.argv[2] === "score" ? "start-score.js" : "start-any.js", import.meta.url).href);
