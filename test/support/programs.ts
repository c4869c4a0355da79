import { spawnSync } from "node:child_process";

export const onPath = (program: string): string | undefined =>
  spawnSync("which", [program], { encoding: "utf8" }).stdout?.trim() || undefined;
