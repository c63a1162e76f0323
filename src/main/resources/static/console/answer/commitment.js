import { card, muted } from "../base/dom.js";
import { count, number } from "../base/format.js";
import { bar, listing } from "../base/listing.js";

/**
 * The stretches of periods in which a unit is on, each from its first period up to the one after its last.
 * @param {boolean[]} on
 */
function runs(on) {
  const edges = [...on, false].flatMap((now, t) => (now !== (on[t - 1] ?? false) ? [t] : []));
  return edges.flatMap((from, k) => (k % 2 ? [] : [[from, edges[k + 1]]]));
}

/**
 * Who runs when, with the units that switch first.
 * @param {JobRequest} request
 * @returns {Picture}
 */
export function commitment({ agents = [] }) {
  /** @type {Column<AgentResult>[]} */
  const columns = [
    { label: "Unit", value: ({ id }) => id },
    {
      label: "On",
      cell: ({ on = [] }) =>
        bar(
          0,
          on.length,
          ["track", 0, on.length],
          ...runs(on).map(([from, to]) => /** @type {[string, number, number]} */ (["added", from, to])),
        ),
    },
    {
      label: "Periods",
      kind: "wide",
      value: ({ on = [] }) =>
        runs(on)
          .map(([from, to]) => (to > from + 1 ? `${from + 1}–${to}` : to))
          .join(", ") || "off",
    },
    {
      label: "Start costs",
      kind: "number",
      value: ({ startCost = 0 }) => startCost,
      cell: ({ startCost = 0 }) => number(startCost),
    },
  ];
  const table = listing("a unit", columns);
  const words = muted();
  /** @param {AgentResult} unit */
  const rank = ({ on = [] }) => (on.includes(true) ? (on.includes(false) ? 0 : 1) : 2);
  const element = card("Who runs when", table.element, words);
  element.id = "commitment";
  return {
    cards: [element],
    show(result) {
      const units = result.agents.filter((_, i) => agents[i].commitment);
      table.show(units.toSorted((a, b) => rank(a) - rank(b)));
      words.textContent = `${count(units.filter((unit) => rank(unit) < 2).length)} of the ${count(units.length)} units that can be off run at some time.`;
    },
  };
}
