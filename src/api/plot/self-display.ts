import { FrameBase, SeriesBase } from "../internal.js";

export abstract class FrameDisplay extends FrameBase {}

export abstract class SeriesDisplay extends SeriesBase {}

export abstract class GeometryDisplay {}
