import * as L from "leaflet";
import { element, panel } from "./dom.js";

/** A slider whose first stop shows all times and whose others each show one. */
export function timeSlider(labels: readonly string[], onStep: (step: number) => void): L.Control {
  const slider = Object.assign(element("input"), {
    type: "range",
    min: "0",
    max: `${labels.length}`,
    value: "0",
  });
  const caption = element("output");
  const play = element("button");
  let timer: number | undefined;

  const show = (): void => {
    caption.textContent = slider.ariaValueText = labels[slider.valueAsNumber - 1] ?? "All times";
    onStep(slider.valueAsNumber);
  };
  const setPlaying = (playing: boolean): void => {
    clearInterval(timer);
    timer = playing ? setInterval(advance, Math.max(120, Math.min(700, 20_000 / labels.length))) : undefined;
    play.ariaLabel = play.title = playing ? "Pause" : "Play";
    play.className = playing ? "geonote-pause" : "geonote-play";
  };
  const advance = (): void => {
    slider.valueAsNumber = (slider.valueAsNumber % labels.length) + 1;
    show();
    if (slider.valueAsNumber === labels.length) setPlaying(false);
  };

  slider.ariaLabel = "Time";
  slider.addEventListener("input", () => {
    setPlaying(false);
    show();
  });
  play.addEventListener("click", () => setPlaying(timer === undefined));
  setPlaying(false);
  show();
  const box = element("div", "geonote-time", play, slider, caption);
  L.DomEvent.on(box, "mousemove", L.DomEvent.stopPropagation);
  return panel("bottomleft", box);
}
