import { card, muted } from "../base/dom.js";
import { count, number, percent } from "../base/format.js";
import { bar, listing } from "../base/listing.js";

/** @typedef {{ agent: Agent, share: number, result?: AgentResult }} Row */

/** @type {(label: string, read: (row: Row) => number | undefined, write?: (value: number) => string, kind?: string) => Column<Row>} */
const figure = (label, read, write = number, kind = "number") => ({
  label,
  kind,
  value: (row) => read(row) ?? -Infinity,
  cell: (row) => {
    const value = read(row);
    return value == null ? "–" : write(value);
  },
});

/** @param {Row} row */
const utilization = ({ agent: { cost }, share }) =>
  cost.capacity ? ((cost.load ?? 0) + share) / cost.capacity : undefined;

/** @type {Record<Kind, Column<Row>[]>} */
const DETAILS = {
  units: [
    figure("Cost", ({ result }) => result?.cost),
    figure(
      "Marginal cost",
      ({ result }) => result?.marginalCost,
      (value) => number(value, 6),
    ),
  ],
  servers: [figure("Utilization", utilization, percent)],
  tenants: [{ label: "Limited by", value: ({ result }) => result?.limitedBy ?? "–" }],
};

/**
 * Each agent's share, and what it comes to.
 * @param {Agent[]} agents
 * @param {Kind} kind
 * @param {boolean} isSchedule
 */
export function setPoints(agents, kind, isSchedule) {
  let [low, high] = [0, 0];
  /** @type {Column<Row>[]} */
  const columns = [
    { label: "Agent", value: ({ agent }) => agent.id },
    figure("Set-point", ({ share }) => share),
    ...DETAILS[kind],
    {
      label: "Within its bounds",
      kind: "wide",
      cell: ({ agent, share }) => bar(low, high, ["track", agent.min, agent.max], ["mark", share, share]),
    },
    figure("Min", ({ agent }) => agent.min, number, "number wide"),
    figure("Max", ({ agent }) => agent.max, number, "number wide"),
  ];
  const table = listing("an agent", columns);
  const note = muted();
  const element = card(isSchedule ? "Set-points for the first period" : "Set-points", table.element, note);
  element.id = "set-points";
  return {
    element,
    /**
     * @param {number[]} shares
     * @param {AgentResult[]} [results] if the shares are the latest
     */
    show(shares, results) {
      // Bounds that only stand for "no limit" must not set the scale.
      const reach = 10 * shares.reduce((most, share) => Math.max(most, Math.abs(share)), 0);
      const sizes = agents
        .flatMap(({ min, max }, i) => [min, max, shares[i]])
        .filter((value) => Math.abs(value) <= reach);
      [low, high] = [Math.min, Math.max].map((pick) => sizes.reduce((end, value) => pick(end, value), 0));
      const rows = agents.map((agent, i) => ({ agent, share: shares[i], result: results?.[i] }));
      // The units that run come first.
      table.show(rows.toSorted((a, b) => Number(a.share === 0) - Number(b.share === 0)));
      /** @param {"min" | "max"} bound */
      const at = (bound) =>
        count(agents.filter((agent, i) => agent.min < agent.max && shares[i] === agent[bound]).length);
      note.textContent = `Agents at their min: ${at("min")}; at their max: ${at("max")}.${isSchedule ? " Costs are over all periods." : ""}`;
    },
  };
}
