export { HTML, Image, type ImageOptions, Markdown } from "./content.js";
export { clear_output, display, input, progress, update_display } from "./output.js";
