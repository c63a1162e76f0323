import { el } from "../base/dom.js";
import { bound, COST_DIGITS, number, small } from "../base/format.js";

/**
 * Σ shares − total, with the rounding of the additions carried along, so that the browser's own does not show.
 * @param {number[]} shares
 * @param {number} total
 */
function errorInTotal(shares, total) {
  let sum = -total;
  let lost = 0;
  for (const share of shares) {
    const next = sum + share;
    lost += Math.abs(sum) >= Math.abs(share) ? sum - next + share : share - next + sum;
    sum = next;
  }
  return sum + lost;
}

/** @type {[string, string, (snapshot: Snapshot) => string][]} */
const FIGURES = [
  ["cost", "Cost", (snapshot) => number(snapshot.cost, COST_DIGITS)],
  ["lower-bound", "Optimum is at least", bound],
  ["gap", "Gap", (snapshot) => small(snapshot.gap)],
  ["price", "Price", (snapshot) => number(snapshot.price, 6)],
];

/**
 * The headline numbers of one snapshot.
 * @param {number} total
 * @param {boolean[]} [atTop] which agents are in no group, and so share the total
 */
export function snapshotFigures(total, atTop) {
  const error = el("span", { id: "total-error" });
  const values = FIGURES.map(([id]) => el("dd", { id }));
  return {
    element: el(
      "dl",
      { class: "figures" },
      FIGURES.map(([, label], k) => el("div", {}, el("dt", { class: "muted" }, label), values[k])),
    ),
    totalError: el("p", { class: "muted" }, "The shares differ from the total by ", error, "."),
    /** @param {Snapshot} snapshot */
    show(snapshot) {
      const allocation = snapshot.allocation?.filter((_, i) => atTop?.[i] ?? true);
      for (const [k, [, , read]] of FIGURES.entries()) values[k].textContent = read(snapshot);
      error.textContent = small(allocation && errorInTotal(allocation, total));
    },
  };
}
