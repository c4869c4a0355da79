export { selectChannels } from "./montage.js";
export type { RecordingSource } from "./open.js";
export type { Annotation, ByteSource, Channel, ChannelKind, OpenOptions, Recording, TimeRange } from "./types.js";
