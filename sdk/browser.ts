export * from "./core.js";
export * from "./formats/public-browser.js";
