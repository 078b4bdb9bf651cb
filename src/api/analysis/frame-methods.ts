import { FrameBase } from "../internal.js";

/** The analyses that need a frame's columns as well as its geometry. */
export abstract class GeoFrameAnalysisMethods extends FrameBase {}
