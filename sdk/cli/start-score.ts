import { register } from "./commands/score.js";
import { runProgram } from "./program.js";

void runProgram(register);
