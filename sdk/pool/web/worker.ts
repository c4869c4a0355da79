// The entry of a pool's Web Workers.
import { openRecording } from "../../formats/open.js";
import { poolTasks } from "../tasks.js";
import { serve } from "./serve.js";

serve(poolTasks(openRecording));
