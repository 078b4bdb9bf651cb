/** A coordinate reference system. */
export class CRS {}
