// Files in and out of the page.
import { canvasSize } from "./paint/scene.js";
import { safeSVG } from "./safe.js";
import { colour } from "./theme.js";

/**
 * @param {string} name
 * @param {BlobPart[]} parts
 * @returns {File}
 */
export function nameFile(name, ...parts) {
  return new File(parts, name);
}

/** @param {string} name A file at the top of the site. */
export async function downloadSiteFile(name) {
  const response = await fetch(name);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  download(nameFile(name, await response.blob()));
}

/** @param {File} file */
export function download(file) {
  const link = Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(new Blob([file], { type: "application/octet-stream" })),
    download: file.name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

const paint = `fill fill-opacity stroke stroke-width stroke-opacity stroke-dasharray stroke-dashoffset
  stroke-linecap stroke-linejoin opacity paint-order display visibility vector-effect`.split(/\s+/);
const lettering = "font-family font-size font-weight font-style text-anchor dominant-baseline".split(" ");

/**
 * Copies a drawing with its styles written in, so that it looks the same outside the page.
 * @param {SVGSVGElement} svg
 * @param {number} pixels As for exportFigure.
 * @returns {string}
 */
function standAlone(svg, pixels) {
  const copy = /** @type {SVGSVGElement} */ (svg.cloneNode(true));
  const copies = copy.querySelectorAll("*");
  if (pixels) svg.style.colorScheme = "light";
  svg.querySelectorAll("*").forEach((element, i) => {
    const style = getComputedStyle(element);
    const twin = copies[i];
    for (const name of twin.getAttributeNames()) {
      if (/^(data-.*|class|style|tabindex|role)$/.test(name)) twin.removeAttribute(name);
    }
    for (const name of element.matches("text, tspan") ? [...paint, ...lettering] : paint) {
      twin.setAttribute(name, style.getPropertyValue(name));
    }
    if (style.transform !== "none") twin.setAttribute("transform", style.transform);
  });
  svg.style.colorScheme = "";
  const { x, y, width, height } = svg.viewBox.baseVal;
  const paper = document.createElementNS(svg.namespaceURI, "rect");
  for (const [name, value] of Object.entries({
    x,
    y,
    width,
    height,
    fill: colour("surface", 1, pixels > 0),
  })) {
    paper.setAttribute(name, String(value));
  }
  copy.prepend(paper);
  copy.setAttribute("width", String(pixels || width));
  copy.setAttribute("height", String(pixels ? Math.round((height * pixels) / width) : height));
  return safeSVG(new XMLSerializer().serializeToString(copy));
}

/**
 * @param {SVGSVGElement} svg
 * @param {number} pixels As for exportFigure.
 * @returns {Promise<HTMLCanvasElement>}
 */
async function rasterise(svg, pixels) {
  const image = new Image();
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(standAlone(svg, pixels))}`;
  await image.decode();
  const scale = pixels ? 1 : 2000 / Math.max(image.width, image.height);
  const canvas = document.createElement("canvas");
  const [width, height] = canvasSize(image.width * scale, image.height * scale);
  Object.assign(canvas, { width, height });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas;
}

/**
 * Downloads an svg element or a scene as SVG or PNG, or a chart as PNG.
 * @param {string} id
 * @param {string} name Its extension chooses the format.
 * @param {number} pixels The width of a figure for print, which is in the light theme; 0 for one as on the screen.
 */
export async function exportFigure(id, name, pixels) {
  const figure = document.getElementById(id);
  if (figure?.hasAttribute("data-scene")) {
    const blob = await (await import("./scene.js")).viewportOf(id)?.figure(name.endsWith(".svg"), pixels);
    return download(nameFile(name, blob ?? ""));
  }
  if (figure instanceof SVGSVGElement && name.endsWith(".svg")) {
    return download(nameFile(name, standAlone(figure, pixels)));
  }
  const canvas =
    figure instanceof SVGSVGElement
      ? await rasterise(figure, pixels)
      : await /** @type {import("./chart-element.js").ChartElement} */ (figure).picture();
  /** @type {Blob | null} */
  const png = await new Promise((resolve) => canvas.toBlob(resolve));
  if (!png) throw new Error("the browser could not make the image");
  download(nameFile(name, png));
}
