export { openRecording } from "./open.js";
