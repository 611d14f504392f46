// Each example and each opened link has a draft of its own, so opening one never replaces work.

import type { File } from "../core/protocol";
import type { Project } from "./project";

export interface Draft {
  readonly id: string;
  readonly title: string;
  /** The files as they were opened. */
  readonly start: readonly File[];
  /** The id of the example that it is, or that the program in its link began as. */
  readonly example?: string;
  /** The fragment of the link that it came from. */
  readonly link?: string;
  readonly project: Project;
}
