import { FrameBase, SeriesBase } from "../internal.js";

export abstract class FrameChartMethods extends FrameBase {}

export abstract class SeriesChartMethods extends SeriesBase {}

export abstract class GeoPlotMethods {}
