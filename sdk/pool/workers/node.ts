// The entry of a pool's piscina threads.
import { openRecording } from "../../formats/open-node.js";
import { serve } from "../serve.js";
import { poolTasks } from "../tasks.js";

export default serve(poolTasks(openRecording));
