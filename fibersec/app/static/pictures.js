// The section, its strains and stresses, and the two plots.

import { byId, element } from "./parts.js";

const [BLUE, ORANGE, GREY, STEEL] = ["#0072B2", "#D55E00", "#7A828B", "#565C64"];
const SYMBOLS = [
  "circle",
  "square",
  "triangle-up",
  "diamond",
  "triangle-down",
  "triangle-left",
  "triangle-right",
];
const SIGNS = "○□△◇▽◁▷";

function frame(svg, all, parts) {
  const [left, bottom] = [0, 1].map((at) => Math.min(...all.map((bounds) => bounds[at])));
  const [right, top] = [2, 3].map((at) => Math.max(...all.map((bounds) => bounds[at])));
  const gap = 0.02 * Math.max(right - left, top - bottom);
  svg.setAttribute(
    "viewBox",
    [left - gap, bottom - gap, right - left + 2 * gap, top - bottom + 2 * gap].join(" "),
  );
  svg.replaceChildren(...parts);
}

const outlined = (d, more) => element("path", { d, fill: "none", stroke: "black", ...more });

export function drawSection(drawing, pinned) {
  const jackets = drawing.steel.filter(([colour]) => colour);
  frame(
    byId("drawing"),
    [drawing.bounds, (pinned ?? drawing).bounds],
    [
      ...jackets.map(([stroke, d]) =>
        element("path", { d, fill: "none", stroke, "stroke-width": 5 }),
      ),
      ...drawing.zones.map(([name, fill, d]) => element("path", { d, fill, "data-zone": name })),
      outlined(drawing.outline),
      ...drawing.steel
        .filter(([colour]) => !colour)
        .map(([, d]) => element("path", { d, fill: STEEL })),
      ...drawing.bars.map(([cx, cy, r]) => element("circle", { cx, cy, r })),
      ...(pinned
        ? [outlined(pinned.outline, { stroke: GREY, "stroke-dasharray": "6 4", "stroke-width": 2 })]
        : []),
    ],
  );
  byId("size").textContent = drawing.size;
  const keys = [...new Map(drawing.zones.map(([name, colour]) => [name, colour]))];
  byId("legend").replaceChildren(
    ...keys.map(([name, colour]) =>
      element("li", {}, element("i", { style: `background: ${colour}` }), name),
    ),
    ...drawing.notes.map((note) => element("li", {}, note)),
  );
}

export function drawStresses({ cells, bars, words }, drawing) {
  const rows = [...cells.map((cell) => cell.slice(1)), ...bars.map((bar) => bar.slice(3))];
  for (const [at, id] of ["strain", "stress"].entries()) {
    const groupOf = (row) => (at ? row[2] : row[0] > 0);
    const largest = {};
    for (const row of rows)
      largest[groupOf(row)] = Math.max(largest[groupOf(row)] ?? 1e-12, Math.abs(row[at]));
    const colour = (row) => {
      const share = (100 * Math.abs(row[at])) / largest[groupOf(row)];
      return `color-mix(in oklab, ${row[at] > 0 ? BLUE : ORANGE} ${share.toFixed(1)}%, white)`;
    };
    frame(
      byId(id),
      [drawing.bounds],
      [
        ...cells.map(([d, ...row]) =>
          element("path", {
            d,
            style: `fill: ${colour(row)}; stroke: ${colour(row)}; stroke-width: 0.6`,
          }),
        ),
        outlined(drawing.outline),
        ...bars.map(([cx, cy, r, ...row]) =>
          element("circle", { cx, cy, r, stroke: "black", style: `fill: ${colour(row)}` }),
        ),
      ],
    );
  }
  byId("readings").replaceChildren(
    ...words.map((pair) => element("tr", {}, ...pair.map((text) => element("td", {}, text)))),
  );
}

/** Each trace has its points in N and mm. `axes` are the name and the kind of x, and of y. */
function plot(id, axes, traces, units) {
  const [[xLabel, xSize], [yLabel, ySize]] = axes.map(([, kind]) => units[kind]);
  const axis = (name, label) => ({
    title: { text: `${name} [${label}]`, standoff: 6 },
    exponentformat: "none",
    separatethousands: true,
    ticks: "outside",
    rangemode: "tozero",
    fixedrange: true,
    gridcolor: "#e6e8eb",
  });
  const scaled = traces.map((trace) => ({
    hovertemplate: "%{x:.4g}, %{y:.4g}<extra></extra>",
    ...trace,
    x: trace.x.map((x) => x / xSize),
    y: trace.y.map((y) => y / ySize),
  }));
  const layout = {
    xaxis: axis(axes[0][0], xLabel),
    yaxis: axis(axes[1][0], yLabel),
    margin: { l: 72, r: 8, t: 6, b: 42 },
    font: { size: 12, family: "system-ui, sans-serif" },
    showlegend: false,
    hovermode: "closest",
    hoverdistance: -1,
    dragmode: false,
  };
  return Plotly.react(id, scaled, layout, { displayModeBar: false, responsive: true });
}

const line = (x, y) => ({ x, y, mode: "lines", line: { color: BLUE, width: 2.5 } });
const ghost = (x, y) => ({
  x,
  y,
  mode: "lines",
  line: { color: GREY, dash: "dash" },
  hoverinfo: "skip",
  hovertemplate: undefined,
});

export function drawCurve(curve, pinned, point, units) {
  const [names, x, y] = [0, 1, 2].map((at) => curve.states.map((state) => state[at]));
  const keys = names.map((name, at) => element("li", {}, `${SIGNS[at]} ${name}`));
  byId("states").replaceChildren(...keys, ...(pinned ? [element("li", {}, "╌ pinned")] : []));
  const marker = {
    symbol: names.map((_, at) => SYMBOLS[at]),
    color: "white",
    size: 8,
    line: { color: "black", width: 1.2 },
  };
  const traces = [
    ghost(pinned?.curvature ?? [], pinned?.moment ?? []),
    { ...line(curve.curvature, curve.moment), name: "curve" },
    {
      x,
      y,
      marker,
      mode: "markers",
      cliponaxis: false,
      hoverinfo: "skip",
      hovertemplate: undefined,
    },
    {
      x: [curve.curvature[point]],
      y: [curve.moment[point]],
      mode: "markers",
      marker: { color: ORANGE, size: 6 },
      hoverinfo: "skip",
      hovertemplate: undefined,
    },
  ];
  return plot(
    "curve",
    [
      ["curvature", "curvature"],
      ["moment", "moment"],
    ],
    traces,
    units,
  );
}

export function drawDiagram(diagram, pinned, axial, peak, units) {
  const traces = [
    ghost(pinned?.moment ?? [], pinned?.axial ?? []),
    line(diagram.moment, diagram.axial),
    {
      x: [peak],
      y: [axial],
      text: ["this load "],
      textposition: "top left",
      mode: "markers+text",
      marker: { color: ORANGE, size: 9 },
    },
  ];
  return plot(
    "diagram",
    [
      ["moment", "moment"],
      ["axial load", "force"],
    ],
    traces,
    units,
  );
}
