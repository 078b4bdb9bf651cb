import { FrameBase } from "../internal.js";

export abstract class FrameFileMethods extends FrameBase {}

export abstract class GeoFileMethods {}
