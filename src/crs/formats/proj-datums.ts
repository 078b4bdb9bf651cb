import type { Datum } from "../definition.js";
import { datumById } from "../table.js";

/** The EPSG datum for each value of +datum. */
export const DATUMS = new Map(
  Object.entries({
    WGS84: 6326,
    NAD83: 6269,
    NAD27: 6267,
    GGRS87: 6121,
    potsdam: 6314,
    carthage: 6223,
    hermannskogel: 6312,
    ire65: 6299,
    nzgd49: 6272,
    OSGB36: 6277,
  }),
);

/** For each value of +ellps, an EPSG datum that is on that ellipsoid. */
export const ELLIPSOIDS = new Map(
  Object.entries({
    WGS84: 6326,
    GRS80: 6269,
    clrk66: 6267,
    clrk80: 6012,
    clrk80ign: 6275,
    bessel: 6314,
    bess_nam: 6293,
    intl: 6230,
    airy: 6277,
    mod_airy: 6299,
    krass: 6284,
    WGS72: 6322,
    WGS66: 6760,
    GRS67: 6237,
    aust_SA: 6202,
    helmert: 6229,
    evrst30: 6240,
    evrst48: 6245,
    evrst69: 6751,
    evrstSS: 6298,
  }),
);

export const epsgDatum = (code: number): Datum => datumById(`EPSG:${code}`) as Datum;
