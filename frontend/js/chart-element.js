// <tf-chart spec="…"> draws a widget.Plot. The charting library loads with the first one.
import { onTheme } from "./theme.js";

export class ChartElement extends HTMLElement {
  static observedAttributes = ["spec"];
  /** @type {Promise<import("./chart.js").Chart> | undefined} */
  #chart;

  async attributeChangedCallback() {
    if (!this.isConnected) return;
    this.#chart ??= import("./chart.js").then(({ Chart }) => new Chart(this));
    (await this.#chart).show(JSON.parse(this.getAttribute("spec") ?? ""));
  }

  connectedCallback() {
    if (this.hasAttribute("spec")) this.attributeChangedCallback();
  }

  disconnectedCallback() {
    this.#chart?.then((chart) => chart.destroy());
    this.#chart = undefined;
  }

  async repaint() {
    (await this.#chart)?.rebuild();
  }

  /** @returns {Promise<HTMLCanvasElement>} */
  async picture() {
    if (!this.#chart) throw new Error("the chart is not on the page");
    return (await this.#chart).picture();
  }
}

customElements.define("tf-chart", ChartElement);
onTheme(() => {
  for (const chart of document.querySelectorAll("tf-chart")) /** @type {ChartElement} */ (chart).repaint();
});
