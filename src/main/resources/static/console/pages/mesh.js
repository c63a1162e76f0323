import { call, repeat } from "../base/api.js";
import { LINEAR, lineChart } from "../base/chart.js";
import { button, card, columns, el, fault, muted, notes, reporting, row, warning } from "../base/dom.js";
import { bound, COST_DIGITS, number, small } from "../base/format.js";
import { bar, listing } from "../base/listing.js";
import { Refusal } from "../base/refusal.js";

/** @type {[string, (mesh: Mesh) => string][]} */
const FIGURES = [
  ["Demand", (mesh) => number(mesh.total)],
  ["Supply", (mesh) => number(mesh.supply)],
  ["In flight", (mesh) => number(mesh.inFlight)],
  ["Cost", (mesh) => number(mesh.cost, COST_DIGITS)],
  ["Optimum is at least", bound],
  ["Gap", (mesh) => small(mesh.gap)],
];

/** @type {(label: string, name: "demand" | "share" | "price" | "incoming" | "unplaced" | "reserved", kind?: string) => Column<MeshSite>} */
const figure = (label, name, kind = "number") => ({
  label,
  kind,
  value: (site) => site[name] ?? NaN,
  cell: (site) => number(site[name] ?? NaN, 6),
});

/** How many readings the plot keeps. */
const READINGS = 600;

/**
 * Supply against demand, since the page was opened.
 * @param {AbortSignal} signal
 */
function supplyPlot(signal) {
  const chart = lineChart({
    description: "Supply and demand over time",
    xLabel: "Seconds",
    x: LINEAR,
    y: LINEAR,
    lines: [{ label: "Supply" }, { label: "Demand", dashed: true }],
    stepped: true,
    signal,
  });
  const start = Date.now();
  /** @type {{ time: number, supply: number, total: number }[]} */
  const readings = [];
  return {
    element: card(
      "Supply and demand",
      chart.element,
      muted("As this site sees it. An unreachable site counts with its last known share."),
    ),
    /** @param {Mesh} mesh */
    add({ supply, total }) {
      readings.push({ time: (Date.now() - start) / 1000, supply, total });
      if (readings.length > READINGS) readings.shift();
      chart.draw(
        readings.map(({ time }) => time),
        [readings.map(({ supply }) => supply), readings.map(({ total }) => total)],
      );
    },
  };
}

/** @param {Page} page */
export async function meshPage({ root, trouble, signal }) {
  const badge = el("span", { id: "status", role: "status", class: "status" }, "Loading");
  const faults = notes();
  const notices = el("div", { class: "notes" });
  const values = FIGURES.map(() => el("dd"));
  let [low, high] = [0, 0];
  let shown = "";

  /** @param {MeshSite} site */
  function reachability({ name, reachable }) {
    if (reachable) return el("span", { class: "status CONVERGED" }, "Reachable");
    const question = `Remove ${name} for good? Its demand leaves the mesh, and all trades with it are undone.`;
    const remove = () =>
      reporting(
        faults,
        () => confirm(question) && call(`/mesh/sites/${encodeURIComponent(name)}`, { method: "DELETE" }),
      );
    return el(
      "div",
      { class: "pair" },
      el("span", { class: "status FAILED" }, "Unreachable"),
      button("Remove", remove, { "aria-label": `Remove ${name}` }),
    );
  }

  const sites = listing(
    "a site",
    /** @type {Column<MeshSite>[]} */ ([
      { label: "Site", value: ({ name }) => name },
      { label: "State", value: ({ reachable }) => Number(reachable), cell: reachability },
      figure("Share", "share"),
      figure("Price", "price"),
      {
        label: "Share, and a mark at its demand",
        kind: "wide",
        cell: ({ share, demand }) => bar(low, high, ["track", 0, share], ["mark", demand, demand]),
      },
      figure("Demand", "demand", "number wide"),
      figure("Incoming", "incoming", "number wide"),
      figure("Unplaced", "unplaced", "number wide"),
      figure("Reserved", "reserved", "number wide"),
    ]),
  );
  const agents = listing(
    "an agent",
    /** @type {Column<{ id: string, allocation: number }>[]} */ ([
      { label: "Agent", value: ({ id }) => id },
      {
        label: "Set-point",
        kind: "number",
        value: ({ allocation }) => allocation,
        cell: ({ allocation }) => number(allocation),
      },
    ]),
  );
  const own = card("", agents.element);
  const plot = supplyPlot(signal);

  /** @param {string} path */
  const text = async (path) => (await call(path, { signal })).text();

  async function refresh() {
    const answers = [await text("/mesh"), await text("/site")];
    trouble.replaceChildren();

    const [mesh, site] = /** @type {[Mesh, { name: string, agents: { id: string, allocation: number }[] }]} */ (
      answers.map((answer) => JSON.parse(answer))
    );
    plot.add(mesh);
    // Drawing only on a change keeps the keyboard's focus where it is.
    if (answers.join() === shown) return;
    shown = answers.join();
    const isCutOff = mesh.notices.some(({ code }) => code === "cut-off");
    badge.textContent = isCutOff
      ? "Cut off"
      : mesh.converged
        ? "Converged"
        : mesh.notices.length
          ? "Not converged"
          : "Trading";
    badge.className = `status ${isCutOff ? "FAILED" : mesh.converged ? "CONVERGED" : "RUNNING"}`;
    notices.replaceChildren(...mesh.notices.map(({ text }) => warning(text)));
    for (const [k, [, read]] of FIGURES.entries()) values[k].textContent = read(mesh);
    const amounts = mesh.sites.flatMap(({ share, demand }) => [share, demand]);
    [low, high] = [Math.min(0, ...amounts), Math.max(0, ...amounts)];
    sites.show(mesh.sites);
    own.children[0].textContent = `Set-points at ${site.name}`;
    agents.show(site.agents);
    view.hidden = false;
  }

  /** @param {string} reason */
  function onTrouble(reason) {
    trouble.replaceChildren(fault(`${reason}. Trying again.`));
    [badge.textContent, badge.className, shown] = ["Unknown", "status", ""];
  }

  const figures = el(
    "dl",
    { class: "figures" },
    FIGURES.map(([label], k) => el("div", {}, el("dt", { class: "muted" }, label), values[k])),
  );
  const view = el(
    "div",
    { class: "stack", hidden: true },
    el("section", { class: "card" }, figures),
    card("Sites", sites.element),
    columns(plot.element, own),
  );
  document.title = "Mesh · Allot";
  root.append(row(el("h1", {}, "Mesh"), badge), faults, notices, view);
  try {
    await repeat(signal, refresh, onTrouble);
  } catch (error) {
    if (!(error instanceof Refusal && error.status === 404)) throw error;
    badge.hidden = true;
    root.append(
      muted(
        "In a mesh, several instances trade to a common optimum and keep their costs to themselves. ",
        error.message,
      ),
    );
  }
}
