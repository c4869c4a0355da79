// The entry of the viewer's Web Worker.
import { serve } from "../pool/web/serve.js";
import { viewerTasks } from "./tasks.js";

serve(viewerTasks);
