/** What a link's author can add to it: a title, a note, and controls to hide. */

import { viewOption } from "./view.ts";

export const AUTHORS_KEYS = ["title", "note", "hide"];

export const titleOption = viewOption("title");
export const noteOption = viewOption("note");
export const hideOption = viewOption("hide");
