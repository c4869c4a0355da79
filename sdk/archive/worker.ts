// The entry of an archive's piscina threads.
import { serve } from "../pool/serve.js";
import { archiveTasks } from "./tasks/tasks.js";

export default serve(archiveTasks);
