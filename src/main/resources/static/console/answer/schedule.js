import { FROM_ZERO, LINEAR, lineChart, WHOLE } from "../base/chart.js";
import { card, muted } from "../base/dom.js";
import { count } from "../base/format.js";

const MOST_NAMED = 6;

/**
 * A period's step lies around its number.
 * @type {Scale}
 */
const PERIODS = { ...WHOLE, to: (period) => period - 0.5, label: (place) => count(Math.round(place)) };

/** @type {(values: number[]) => number} */
const size = (values) => values.reduce((sum, value) => sum + Math.abs(value), 0);

/**
 * A period's start, without the parts that would crowd an axis.
 * @param {string[]} times
 * @param {number} period from 0
 */
function brief(times, period) {
  const [, day, clock] = times[period]?.match(/^\d{4}-(\d\d-\d\d)[T ](\d\d:\d\d)/) ?? [];
  if (!day) return times[period] ?? "";
  return Date.parse(times[times.length - 1]) - Date.parse(times[0]) > 4 * 86_400_000 ? day : clock;
}

/**
 * The largest few by name, and the sum of the rest.
 * @param {{ label: string, values: number[] }[]} all
 */
function largest(all) {
  const sorted = all.toSorted((a, b) => size(b.values) - size(a.values));
  if (sorted.length <= MOST_NAMED + 1) return sorted;
  const rest = sorted.slice(MOST_NAMED);
  const values = rest[0].values.map((_, t) => rest.reduce((sum, { values }) => sum + values[t], 0));
  return [...sorted.slice(0, MOST_NAMED), { label: `${count(rest.length)} others`, values }];
}

/**
 * Each period is a step, so its value is repeated at its end.
 * @param {string} description
 * @param {(Line & { values: number[] })[]} lines
 * @param {string[]} times of the periods' starts; empty if the job has none
 * @param {AbortSignal} signal
 */
function byPeriod(description, lines, times, signal) {
  const x = times.length
    ? { ...PERIODS, label: (/** @type {number} */ place) => brief(times, Math.round(place) - 1) }
    : PERIODS;
  const chart = lineChart({
    description,
    xLabel: times.length ? "Start" : "Period",
    x,
    y: lines.some(({ filled }) => filled) ? FROM_ZERO : LINEAR,
    lines,
    stepped: true,
    signal,
  });
  const steps = lines.map(({ values }) => [...values, values[values.length - 1]]);
  chart.draw(
    steps[0].map((_, t) => t + 1),
    steps,
  );
  return chart.element;
}

/**
 * Areas from the top of the stack down, so that each covers the lower part of the one before.
 * @param {AgentResult[]} agents
 * @param {number[]} totals
 */
function stacked(agents, totals) {
  const layers = largest(
    agents.map(({ id, schedule = [] }) => ({ label: id, values: schedule.map((share) => Math.max(0, share)) })),
  );
  let below = totals.map(() => 0);
  const areas = layers.map(({ label, values }, colour) => {
    below = below.map((sum, t) => sum + values[t]);
    return { label, colour, filled: true, values: below, valueAt: (/** @type {number} */ t) => values[t] };
  });
  const taken = totals.map((_, t) => agents.reduce((sum, { schedule = [] }) => sum + Math.min(0, schedule[t]), 0));
  const charging = size(taken) > 0 ? [{ label: "Charging", colour: 7, filled: true, values: taken }] : [];
  return [...areas.reverse(), ...charging, { label: "Demand", dashed: true, values: totals }];
}

/**
 * Who gives what in each period, with the prices and the stores' levels.
 * @param {JobRequest} request
 * @param {AbortSignal} signal
 * @returns {Picture}
 */
export function schedule({ totals = [], times = [], agents = [], reserves }, signal) {
  const places = [
    card("Schedule"),
    card("Price by period"),
    ...(agents.some(({ storage }) => storage) ? [card("Storage levels")] : []),
    ...(reserves ? [card("Reserve")] : []),
  ];
  // The lines depend on the answer, so the charts are made anew for each.
  let drawing = new AbortController();
  return {
    cards: places,
    show(result) {
      drawing.abort();
      drawing = new AbortController();
      const until = AbortSignal.any([signal, drawing.signal]);
      const stores = largest(
        result.agents.flatMap(({ id, levels }) => (levels ? [{ label: id, values: levels }] : [])),
      );
      const charts = [
        [byPeriod("Shares by period, stacked", stacked(result.agents, totals), times, until)],
        [
          byPeriod(
            "Price by period",
            [
              { label: "Price", values: result.prices ?? [] },
              ...(result.reservePrices ? [{ label: "Reserve price", values: result.reservePrices }] : []),
            ],
            times,
            until,
          ),
        ],
        ...(stores.length
          ? [[byPeriod("Storage levels", stores, times, until), muted("At the end of each period.")]]
          : []),
        ...(reserves
          ? [
              [
                byPeriod(
                  "Reserve by period",
                  [
                    {
                      label: "Held",
                      values: totals.map((_, t) =>
                        result.agents.reduce((sum, { reserve = [] }) => sum + reserve[t], 0),
                      ),
                    },
                    { label: "Asked for", dashed: true, values: reserves },
                  ],
                  times,
                  until,
                ),
              ],
            ]
          : []),
      ];
      for (const [k, place] of places.entries()) place.replaceChildren(place.children[0], ...charts[k]);
    },
  };
}
