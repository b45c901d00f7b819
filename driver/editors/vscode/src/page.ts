// Runs inside the goal panel, and shows what the extension sends.

import type { Section } from "./section";

declare function acquireVsCodeApi(): { postMessage(message: "ready"): void };

function element(tag: string, text: string): HTMLElement {
  return Object.assign(document.createElement(tag), { textContent: text });
}

window.addEventListener("message", ({ data: sections }: MessageEvent<Section[]>) => {
  const parts = sections.map(([heading, texts]) => [element("h3", heading), ...texts.map((text) => element("pre", text))]);
  document.body.replaceChildren(...parts.flat());
});
acquireVsCodeApi().postMessage("ready");
