// Keeps users' text from breaking a figure.

/**
 * Replaces the characters that a name may hold and XML can't, which would leave the figure unreadable.
 * @param {string} svg
 */
export function safeSVG(svg) {
  return svg.replace(/[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd");
}
