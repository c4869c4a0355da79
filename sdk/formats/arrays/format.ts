import type { Format } from "../reader.js";

export const MAT5: Format = {
  name: "MATLAB",
  extensions: ["mat"],
  matches: (head) => ["\0\x01IM", "\x01\0MI"].includes(head.slice(124, 128)),
  load: async () => (await import("./mat5.js")).readMat5,
};

export const MAT73: Format = {
  name: "MATLAB",
  extensions: ["mat"],
  matches: (head) => head.startsWith("MATLAB") && head.startsWith("\x89HDF", 512),
  load: async () => (await import("./mat73.js")).readMat73,
};

export const MAT4: Format = {
  name: "MATLAB",
  extensions: ["mat"],
  // It has no signature, but a plain header: a type below 2000, a shape, a flag for complex numbers, and a name.
  matches: (head) => /^(.\0\0\0.{8}.\0{3}.\0{3}|\0\0[^\0]..{8}\0{3}.\0{3}.)[a-z]\w{0,62}\0/is.test(head),
  load: async () => (await import("./mat4.js")).readMat4,
};

export const NPY: Format = {
  name: "NumPy",
  extensions: ["npy"],
  matches: (head) => head.startsWith("\x93NUMPY"),
  load: async () => (await import("./npy.js")).readNpy,
};

export const NPZ: Format = {
  name: "NumPy",
  extensions: ["npz"],
  matches: (head) => head.startsWith("PK\x03\x04") && head.includes(".npy"),
  load: async () => (await import("./npz.js")).readNpz,
};
