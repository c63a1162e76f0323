import uPlot from "../../webjars/uplot/dist/uPlot.esm.js";
import { el } from "./dom.js";
import { count, number, small } from "./format.js";

const HEIGHT = 250;
const COLOURS = ["#2f7fe0", "#e0701a", "#1fa774", "#c45ba6", "#b99a0a", "#22aec7", "#8a6fe8", "#e0505a"];

/** A gap of 0 has no logarithm, so it is drawn here. */
const SMALLEST_POWER = -16;

/** @param {string} name */
const theme = (name) => () => getComputedStyle(document.documentElement).getPropertyValue(name);

/** @type {Scale} */
export const LINEAR = { to: (value) => value, label: (value) => number(value, 5) };

/**
 * For areas, whose heights mislead unless they start at 0.
 * @type {Scale}
 */
export const FROM_ZERO = {
  ...LINEAR,
  range: (low, high) => [1.05 * Math.min(0, low ?? 0), 1.05 * Math.max(0, high ?? 0) || 1],
};

/**
 * For what is counted, such as periods.
 * @type {Scale}
 */
export const WHOLE = {
  ...LINEAR,
  steps: [1, 10, 100, 1e3, 1e4, 1e5].flatMap((power) => [power, 2 * power, 5 * power]),
};

/** @type {Scale} */
export const LOGARITHMIC = {
  to: (value) => Math.max(SMALLEST_POWER, Math.log10(value)),
  label: (place) =>
    place <= SMALLEST_POWER
      ? "0"
      : small(10 ** place)
          .replace(".0e", "e")
          .replace("1e+0", "1"),
  range: (low, high) => [Math.floor(Math.min(low ?? 0, (high ?? 0) - 1)), Math.ceil(high ?? 0)],
  steps: [1, 2, 4, 8, 16, 64],
};

/**
 * Logarithmic too, since snapshots thin out as a run goes on, but with room for iteration 0.
 * @type {Scale}
 */
export const ITERATIONS = {
  to: (iteration) => Math.log10(1 + iteration),
  label: (place) => count(Math.round(10 ** place - 1)),
  // Around a single point uPlot asks for a range of up to 100, which here is no iteration.
  range: (_low, high) => [0, Math.max(high && high < 20 ? high : 0, Math.log10(2))],
  splits(high) {
    const powers = Array.from({ length: Math.ceil(high) + 1 }, (_, k) => 10 ** k);
    const marks =
      high < 2.5
        ? powers.flatMap((power) => [power, 2 * power, 5 * power])
        : powers.filter((_, k) => high < 6 || k % 2);
    return [0, ...marks].map(ITERATIONS.to).filter((place) => place <= high);
  },
};

/**
 * @param {Scale} scale
 * @param {uPlot.Axis} options
 * @returns {uPlot.Axis}
 */
function axis(scale, options) {
  const { splits } = scale;
  return {
    stroke: theme("--muted"),
    grid: { stroke: theme("--line"), width: 1 },
    ticks: { show: false },
    font: "12px system-ui",
    labelFont: "12px system-ui",
    values: (_, places) => places.map(scale.label),
    ...(scale.steps && { incrs: scale.steps }),
    ...(splits && { splits: (_plot, _axis, _low, high) => splits(high) }),
    ...options,
  };
}

/**
 * A labelled, dashed line across the plot at one x, and one at one y.
 * @param {uPlot} plot
 * @param {{ x?: Mark, y?: Mark }} marks
 */
function drawMarks(plot, { x, y }) {
  const { ctx, bbox } = plot;
  const unit = devicePixelRatio;
  ctx.save();
  ctx.strokeStyle = ctx.fillStyle = theme("--text")();
  ctx.lineWidth = unit;
  ctx.font = `${12 * unit}px system-ui`;
  ctx.setLineDash([4 * unit, 4 * unit]);
  ctx.beginPath();
  if (x) {
    const place = plot.valToPos(x.value, "x", true);
    const side = place > bbox.left + bbox.width / 2 ? -1 : 1;
    ctx.moveTo(place, bbox.top);
    ctx.lineTo(place, bbox.top + bbox.height);
    ctx.textAlign = side > 0 ? "left" : "right";
    ctx.textBaseline = "bottom";
    ctx.fillText(x.label, place + 5 * side * unit, bbox.top + bbox.height - 4 * unit);
  }
  if (y) {
    const place = plot.valToPos(y.value, "y", true);
    ctx.moveTo(bbox.left, place);
    ctx.lineTo(bbox.left + bbox.width, place);
    ctx.textAlign = "left";
    ctx.textBaseline = place < bbox.top + 20 * unit ? "top" : "bottom";
    ctx.fillText(y.label, bbox.left + 5 * unit, place + (ctx.textBaseline === "top" ? 3 : -3) * unit);
  }
  ctx.stroke();
  ctx.restore();
}

/**
 * A line chart that follows its box's width and the colour scheme.
 * @param {ChartSpec} chart
 */
export function lineChart({ description, xLabel, x, y, lines, legend = true, stepped = false, signal }) {
  const element = el("div", { class: "chart", role: "group", "aria-label": description });
  /** @type {(scale: Scale) => (plot: uPlot, place: number | null) => string} */
  const shown = (scale) => (_, place) => (place == null ? "" : scale.label(place));
  /** @type {(scale: Scale) => uPlot.Scale} */
  const range = ({ range }) => (range ? { range: (_, low, high) => range(low, high) } : {});
  /** @type {{ x?: Mark, y?: Mark }} */
  let marks = {};
  const series = lines.map(({ label, dashed, colour, filled, valueAt }, k) => ({
    label,
    /** @type {uPlot.Series.Value} */
    value: (plot, place, _line, index) => shown(y)(plot, valueAt && index != null ? valueAt(index) : place),
    stroke: dashed ? theme("--muted") : COLOURS[(colour ?? k) % COLOURS.length],
    fill: filled ? COLOURS[(colour ?? k) % COLOURS.length] : undefined,
    width: filled ? 0.01 : dashed || !legend ? 1 : 2,
    dash: dashed ? [5, 5] : undefined,
    spanGaps: true,
    ...(stepped && { paths: uPlot.paths.stepped?.({ align: 1 }) }),
    ...((dashed || !legend || stepped || x !== ITERATIONS) && { points: { show: false } }),
  }));
  /** @type {uPlot.Options} */
  const options = {
    hooks: { draw: [(plot) => drawMarks(plot, marks)] },
    width: 300,
    height: HEIGHT,
    padding: [10, 24, 0, 0],
    legend: { show: legend },
    cursor: { y: false, drag: { x: false }, ...(!legend && { points: { show: false } }) },
    scales: { x: { time: false, ...range(x) }, y: { ...range(y) } },
    axes: [axis(x, { label: xLabel, size: 26, labelSize: 18 }), axis(y, { size: 62 })],
    series: [{ label: xLabel, value: shown(x) }, ...series],
  };

  const plot = new uPlot(options, [[], ...lines.map(() => [])], element);

  const resizing = new ResizeObserver(
    () => element.clientWidth && plot.setSize({ width: element.clientWidth, height: HEIGHT }),
  );
  resizing.observe(element);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => plot.redraw(true, true), { signal });
  signal.addEventListener("abort", () => {
    resizing.disconnect();
    plot.destroy();
  });

  return {
    element,
    /** @type {(xs: number[], ys: ArrayLike<number | null | undefined>[], marked?: typeof marks) => void} */
    draw(xs, ys, marked = {}) {
      marks = marked;
      plot.setData([
        xs.map(x.to),
        ...ys.map((line) => Array.from(line, (value) => (value == null ? null : y.to(value)))),
      ]);
    },
    /**
     * Puts the cursor, and so the legend's values, on one x.
     * @param {number} value
     */
    point: (value) => plot.setCursor({ left: plot.valToPos(x.to(value), "x"), top: 0 }),
  };
}
