export { openRecording } from "./open-node.js";
