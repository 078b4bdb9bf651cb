import { CRS } from "../../crs/crs.js";
import { GeonoteError, messageOf } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import type { ByteSource } from "../source/byte-source.js";
import { readText } from "../text/window.js";

/** The CRS in a .prj. One that is not understood gives `null`, with a warning unless an option stands in. */
export async function readPrj(prj: ByteSource, hasOption: boolean): Promise<CRS | null> {
  try {
    return CRS.from_user_input((await readText(prj)).replaceAll("\0", "").trim());
  } catch (error) {
    if (!(error instanceof GeonoteError)) throw error;
    if (!hasOption)
      warn(
        `${prj.label} was not understood, so the data has no CRS: declare it with set_crs(...). ${messageOf(error)}`,
      );
    return null;
  }
}
