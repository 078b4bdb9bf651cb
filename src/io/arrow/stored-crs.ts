import { CRS, type CrsInput } from "../../crs/crs.js";
import { messageOf } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";

/** The first of a file's definitions of its CRS that can be understood. If none can, it warns. */
export function storedCrs(
  label: string,
  ...definitions: (CrsInput | null | undefined | false)[]
): CRS | null {
  let reason: string | undefined;
  for (const definition of definitions) {
    try {
      if (definition) return CRS.from_user_input(definition);
    } catch (error) {
      reason ??= messageOf(error);
    }
  }
  if (reason !== undefined) {
    warn(
      `${label} has a CRS that is not understood, so the frame has none. Declare it with set_crs(...). ${reason}`,
    );
  }
  return null;
}
