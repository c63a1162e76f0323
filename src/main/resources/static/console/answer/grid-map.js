import { card, el, muted, row } from "../base/dom.js";
import { count, number } from "../base/format.js";

const [WIDTH, HEIGHT, MARGIN] = [900, 620, 24];

/** Beyond this a layout takes too long, so only a grid with coordinates is drawn. */
const MOST_LAID_OUT = 6000;

/** @typedef {{ id: string, x?: number, y?: number }} Place */

/** The library is loaded only for a job with a grid. Its bundle sets a global. */
async function library() {
  await import("../../webjars/d3/dist/d3.min.js");
  return Reflect.get(globalThis, "d3");
}

/**
 * The grid, with its buses coloured by price and its lines by loading. It can be dragged and zoomed.
 * @param {JobRequest} request
 * @param {AbortSignal} signal
 * @returns {Picture | null}
 */
export function gridMap({ grid, totals, times }, signal) {
  const isPlaced = grid?.buses.every(({ x, y }) => x != null && y != null);
  if (!grid || (!isPlaced && grid.buses.length > MOST_LAID_OUT)) return null;
  /** @type {Place[]} */
  const places = grid.buses.map(({ id, x, y }) => (isPlaced ? { id, x, y } : { id }));
  const byId = new Map(places.map((place) => [place.id, place]));
  const edges = [...grid.lines, ...(grid.links ?? [])].map(({ from, to }) => ({
    source: byId.get(from),
    target: byId.get(to),
  }));
  const canvas = el("canvas", { width: WIDTH, height: HEIGHT, role: "img", "aria-label": "The grid" });
  canvas.style.width = "100%";
  const period = el("input", {
    type: "range",
    id: "map-period",
    class: "grow",
    min: 0,
    max: (totals?.length ?? 1) - 1,
    value: 0,
    hidden: !totals,
    oninput: draw,
  });
  const when = el("label", { for: "map-period" });
  const afterOutage = el("input", { type: "checkbox", id: "after-outage", onchange: draw });
  const words = muted();
  /** @type {Result | undefined} */
  let result;
  /** @type {Awaited<ReturnType<typeof library>>} */
  let d3;
  let view = { x: 0, y: 0, k: 1 };

  function draw() {
    const context = canvas.getContext("2d");
    if (!context || !result || !d3 || !grid) return;
    const t = Number(period.value);
    const [[left, right], [bottom, top]] = /** @type {const} */ (["x", "y"]).map((axis) =>
      d3.extent(places, (/** @type {Place} */ place) => place[axis]),
    );
    const scale = Math.min((WIDTH - 2 * MARGIN) / (right - left || 1), (HEIGHT - 2 * MARGIN) / (top - bottom || 1));
    /** @type {(place?: Place) => [number, number]} */
    const at = ({ x = 0, y = 0 } = { id: "" }) => [
      view.x + view.k * (WIDTH / 2 + scale * (x - (left + right) / 2)),
      view.y + view.k * (HEIGHT / 2 - scale * (y - (bottom + top) / 2)),
    ];
    const loadings = grid.lines.map(({ limit, min, max, series }, k) => {
      const flow = result?.lines?.[k].flows?.[t] ?? result?.lines?.[k].flow ?? 0;
      const most = series?.limit?.[t] ?? limit ?? (flow < 0 ? min : max) ?? Infinity;
      return afterOutage.checked ? (result?.emergency?.[k].loadings[t] ?? 0) : Math.abs(flow / most) || 0;
    });
    const lineColour = d3.scaleLinear([0, 0.7, 1], ["#9aa7b8", "#e0a526", "#d1261c"]).clamp(true);
    const radius = Math.max(2.5, Math.min(12, 90 / Math.sqrt(places.length)));
    context.clearRect(0, 0, WIDTH, HEIGHT);
    for (const [k, { source, target }] of edges.entries()) {
      context.beginPath();
      context.setLineDash(k < loadings.length ? [] : [6, 4]);
      context.strokeStyle = lineColour(loadings[k] ?? 0);
      context.lineWidth = (radius / 3) * (1 + 1.5 * (loadings[k] ?? 0) ** 4);
      context.moveTo(...at(source));
      context.lineTo(...at(target));
      context.stroke();
    }
    const prices = (result.buses ?? []).map(({ price, prices }) => prices?.[t] ?? price);
    const [low, high] = d3.extent(prices);
    const busColour = d3.scaleSequential([low, high], d3.interpolateViridis);
    context.font = "15px system-ui";
    for (const [k, place] of places.entries()) {
      const [x, y] = at(place);
      context.beginPath();
      context.fillStyle = busColour(prices[k]);
      context.arc(x, y, radius, 0, 2 * Math.PI);
      context.fill();
      context.fillStyle = getComputedStyle(canvas).color;
      if (places.length <= 30 * view.k ** 2)
        context.fillText(`${place.id}: ${number(prices[k], 4)}`, x > WIDTH - 120 ? x - 110 : x + radius + 4, y + 5);
    }
    when.textContent = totals ? (times?.[t] ?? `Period ${t + 1}`) : "";
    words.textContent = `Bus prices go from ${number(low, 6)} (purple) to ${number(high, 6)} (yellow). Lines go from empty (grey) to full (red), and ${count(loadings.filter((loading) => loading > 1 - 1e-6).length)} are full. Drag to move, and scroll to zoom.`;
  }

  library().then((loaded) => {
    d3 = loaded;
    d3.select(canvas).call(
      d3
        .zoom()
        .scaleExtent([1, 60])
        .on("zoom", (/** @type {{ transform: typeof view }} */ { transform }) => {
          const ratio = WIDTH / canvas.clientWidth;
          view = { x: transform.x * ratio, y: transform.y * ratio, k: transform.k };
          draw();
        }),
    );
    if (!isPlaced && !signal.aborted) {
      const layout = d3
        .forceSimulation(places)
        .force("lines", d3.forceLink(edges).distance(20))
        .force("apart", d3.forceManyBody())
        .force("x", d3.forceX().strength(0.01))
        .force("y", d3.forceY().strength(0.02))
        .on("tick", draw);
      signal.addEventListener("abort", () => layout.stop());
    }
    draw();
  });
  const element = card(
    "The grid",
    canvas,
    row(period, when, grid.outages ? el("label", {}, afterOutage, " After each line's worst outage") : null),
    words,
  );
  element.id = "grid-map";
  return {
    cards: [element],
    show(latest) {
      result = latest;
      draw();
    },
  };
}
