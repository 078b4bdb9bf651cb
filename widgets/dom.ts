import * as L from "leaflet";
import type { Corner } from "../src/display/explore/payload.js";

/** An element. Strings become text nodes, so the user's words are never read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = "",
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

/** A control in a corner of the map, through which clicks and scrolling do not reach the map. */
export function panel(position: Corner, content: HTMLElement): L.Control {
  content.classList.add("geonote-panel");
  L.DomEvent.disableClickPropagation(content).disableScrollPropagation(content);
  return Object.assign(new L.Control({ position }), { onAdd: () => content });
}
