import { FrameBase, SeriesBase } from "../internal.js";

export abstract class FrameStoreMethods extends FrameBase {}

export abstract class GeoFrameStoreMethods extends FrameBase {}

export abstract class GeoSeriesStoreMethods extends SeriesBase {}
