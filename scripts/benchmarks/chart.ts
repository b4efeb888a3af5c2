const [LEFT, TOP, ROW, UNIT] = [110, 34, 22, 320];

/** A bar for each ratio, with a line at 1. */
export function drawRatios(ratios: ReadonlyMap<string, number>): string {
  const height = TOP + ratios.size * ROW + 8;
  const width = LEFT + Math.round(Math.max(1.1, ...ratios.values()) * UNIT) + 50;
  const bars = [...ratios].map(([name, ratio], at) => {
    const [y, length] = [TOP + at * ROW, Math.round(ratio * UNIT)];
    return `<text x="${LEFT - 8}" y="${y + 13}" text-anchor="end">${name}</text>
<rect x="${LEFT}" y="${y}" width="${length}" height="17" fill="#2f6fb3"/>
<text x="${LEFT + length - 5}" y="${y + 13}" text-anchor="end" fill="#fff">${ratio.toFixed(2)}</text>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" font-family="sans-serif" font-size="13">
<title>Run time of Sappeur as a share of that of C++</title>
<rect width="100%" height="100%" fill="#fff"/>
${bars.join("\n")}
<line x1="${LEFT + UNIT}" x2="${LEFT + UNIT}" y1="${TOP - 8}" y2="${height - 6}" stroke="#333" stroke-dasharray="4 3"/>
<text x="${LEFT + UNIT}" y="${TOP - 14}" text-anchor="middle">unchecked C++</text>
</svg>
`;
}
