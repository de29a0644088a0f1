/** The view's keys for the cloud of three states. */

import { dragged, finite, numbers, viewOption } from "../../state/view.ts";

/** The cloud's yaw and pitch in degrees. */
export const turnOption = dragged(viewOption("turn", numbers));
export const thresholdOption = dragged(viewOption("threshold", finite));
