import uPlot from "../webjars/uplot/dist/uPlot.esm.js";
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
  range: (_low, high) => [0, Math.max(high ?? 0, Math.log10(2))],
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
 * A line chart that follows its box's width and the colour scheme.
 * @param {{ description: string, xLabel: string, x: Scale, y: Scale, lines: Line[], legend?: boolean, signal: AbortSignal }} chart
 */
export function lineChart({ description, xLabel, x, y, lines, legend = true, signal }) {
  const element = el("div", { class: "chart", role: "group", "aria-label": description });
  /** @type {(scale: Scale) => uPlot.Series.Value} */
  const shown = (scale) => (_, place) => (place == null ? "" : scale.label(place));
  /** @type {(scale: Scale) => uPlot.Scale} */
  const range = ({ range }) => (range ? { range: (_, low, high) => range(low, high) } : {});
  const series = lines.map(({ label, dashed, colour }, k) => ({
    label,
    value: shown(y),
    stroke: dashed ? theme("--muted") : COLOURS[(colour ?? k) % COLOURS.length],
    width: dashed || !legend ? 1 : 2,
    dash: dashed ? [5, 5] : undefined,
    spanGaps: true,
    ...((dashed || !legend) && { points: { show: false } }),
  }));
  /** @type {uPlot.Options} */
  const options = {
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
    /** @type {(xs: number[], ys: ArrayLike<number | null | undefined>[]) => void} */
    draw: (xs, ys) =>
      plot.setData([
        xs.map(x.to),
        ...ys.map((line) => Array.from(line, (value) => (value == null ? null : y.to(value)))),
      ]),
    /**
     * Puts the cursor, and so the legend's values, on one x.
     * @param {number} value
     */
    point: (value) => plot.setCursor({ left: plot.valToPos(x.to(value), "x"), top: 0 }),
  };
}
