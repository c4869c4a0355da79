export * from "../errors/abort.js";
