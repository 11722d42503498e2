// Arrowheads and loops, as straight lines, so that every pen can draw them.

/**
 * @param {number[]} ends Four numbers for each line.
 * @param {number} length Of a barb.
 * @param {number} clear How far from its end a head stays.
 * @returns {number[]} The barbs of each line that has room for them.
 */
export function heads(ends, length, clear) {
  const barbs = [];
  for (let i = 0; i < ends.length; i += 4) {
    const [x, y, toX, toY] = [ends[i], ends[i + 1], ends[i + 2], ends[i + 3]];
    const span = Math.hypot(toX - x, toY - y);
    if (span < 2 * clear + 1.5 * length) continue;
    // Heads would crowd at a node, so each lies a little past the middle.
    const back = Math.max(clear, 0.36 * span - length);
    const [across, down] = [(toX - x) / span, (toY - y) / span];
    const [tipX, tipY] = [toX - back * across, toY - back * down];
    for (const side of [0.45, -0.45]) {
      barbs.push(tipX, tipY, tipX - length * (across + side * down), tipY - length * (down - side * across));
    }
  }
  return barbs;
}

/**
 * @param {number[]} circles The middle and the radius of each.
 * @returns {number[]}
 */
export function rings(circles) {
  const sides = 16;
  const ends = [];
  for (let i = 0; i < circles.length; i += 3) {
    for (let k = 0; k < 2 * sides; k++) {
      const angle = (2 * Math.PI * Math.ceil(k / 2)) / sides;
      ends.push(
        circles[i] + circles[i + 2] * Math.cos(angle),
        circles[i + 1] + circles[i + 2] * Math.sin(angle),
      );
    }
  }
  return ends;
}
