// Whether a `.lean` file is Lean 2's. Lean 3 and Lean 4 use the same extension.

import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

const LATER_LEANS = ["lean-toolchain", "lakefile.lean", "lakefile.toml", "leanpkg.toml"];

/** The nearest folder above the file that has a project file of any Lean decides. */
export function isInOurProject(file: string): boolean {
  const folder = dirname(file);
  const has = (name: string): boolean => existsSync(join(folder, name));
  if (has("elab.toml")) {
    return true;
  }
  if (LATER_LEANS.some(has)) {
    return false;
  }
  return isLinjaProject(join(folder, ".project")) || (folder !== file && isInOurProject(folder));
}

/** Eclipse keeps XML under the same name. */
function isLinjaProject(file: string): boolean {
  try {
    return !readFileSync(file, "utf8").trimStart().startsWith("<");
  } catch {
    return false;
  }
}
