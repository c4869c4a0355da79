export * from "./core.js";
export * from "./formats/public-browser.js";
export * from "./pool/public-browser.js";
