import { card, muted } from "../base/dom.js";
import { number, percent } from "../base/format.js";
import { bar, listing } from "../base/listing.js";

const GIBIBYTE = 2 ** 30;

/**
 * Amounts this large are bytes, which Kubernetes' users read in Gi.
 * @param {number} amount
 */
const quantity = (amount) =>
  amount >= GIBIBYTE && amount % 2 ** 20 === 0 ? `${number(amount / GIBIBYTE)}Gi` : number(amount);

/**
 * Each tenant's part of each resource.
 * @param {Record<string, number>} sizes
 * @returns {Picture}
 */
export function resources(sizes) {
  /** @type {Column<AgentResult>[]} */
  const parts = Object.entries(sizes).map(([name, size]) => ({
    label: name,
    value: ({ uses }) => uses?.[name] ?? 0,
    cell: ({ uses }) => bar(0, size, ["track", 0, size], ["added", 0, uses?.[name] ?? 0]),
  }));
  /** @type {Column<AgentResult>[]} */
  const columns = [
    { label: "Tenant", value: ({ id }) => id },
    ...parts,
    {
      label: "Dominant share",
      kind: "number",
      value: ({ dominantShare = 0 }) => dominantShare,
      cell: ({ dominantShare = 0 }) => percent(dominantShare),
    },
    { label: "Short of", kind: "wide", value: ({ limitingResource = "–" }) => limitingResource },
  ];
  const table = listing("a tenant", columns);
  const words = muted();
  const element = card("Resources", table.element, words);
  element.id = "resources";
  return {
    cards: [element],
    show({ agents, unused = {} }) {
      table.show(agents);
      words.textContent = `Unused: ${Object.entries(unused)
        .map(([name, left]) => `${quantity(left)} of ${name}`)
        .join(", ")}.`;
    },
  };
}

/**
 * The agents whose shares differ from their previous ones.
 * @param {JobRequest} request
 * @returns {Picture}
 */
export function movement({ agents = [] }) {
  /** @type {Column<{ id: string, before: number, after: number }>[]} */
  const columns = [
    { label: "Agent", value: ({ id }) => id },
    { label: "Before", kind: "number", value: ({ before }) => before },
    { label: "After", kind: "number", value: ({ after }) => after },
  ];
  const table = listing("an agent", columns);
  const words = muted();
  const groups = new Set(agents.map(({ parent }) => parent));
  return {
    cards: [card("What moved", table.element, words)],
    show(result) {
      table.show(
        result.agents
          .map(({ id, allocation }, i) => ({ id, before: agents[i].previous ?? 0, after: allocation }))
          .filter(({ id, before, after }) => before !== after && !groups.has(id)),
      );
      words.textContent = `${number(result.moved ?? 0)} must be taken from where it is.`;
    },
  };
}
