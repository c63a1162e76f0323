import { get, repeat } from "./api.js";
import { ITERATIONS, lineChart, LOGARITHMIC } from "./chart.js";
import { card, el, fault, muted, table, tableRow } from "./dom.js";
import { count, hasEnded, number, small, status, title } from "./format.js";
import { relativeResidual } from "./job-page.js";
import { rerunCard } from "./rerun.js";

const SYMBOLS = { alpha: "α", beta: "β", eta: "η" };

/** The method with the settings that were given for it. */
function describe({ algorithm, network = {} }) {
  const { method, ...settings } = algorithm;
  const given = Object.entries(settings).map(([name, value]) => `${SYMBOLS[name] ?? name} ${value.type ?? value}`);
  const { generate, dropProbability } = network;
  const links = [generate?.type !== "expander" && generate?.type, generate?.count > 1 && `${generate.count} graphs`, dropProbability > 0 && `loss ${dropProbability}`];
  return [method, ...given, ...links].filter(Boolean).join(", ");
}

/** One chart of a figure that `read` takes from each run's snapshots. */
function overlay(heading, explanation, runs, read, signal) {
  const chart = lineChart({ description: heading, xLabel: "Iteration", x: ITERATIONS, y: LOGARITHMIC, lines: runs, signal });
  const element = card(heading, chart.element, muted(explanation));
  return {
    element,
    draw() {
      const curves = runs.map(({ history }) => new Map(history.map((snapshot) => [snapshot.iteration, read(snapshot, history[0])])));
      const iterations = [...new Set(curves.flatMap((curve) => [...curve.keys()]))].sort((a, b) => a - b);
      chart.draw(iterations, curves.map((curve) => iterations.map((iteration) => curve.get(iteration))));
    },
  };
}

export async function comparePage({ root, trouble, signal, argument }) {
  const ids = argument.split(",");
  const runs = [];
  let first = null;
  for (const id of ids) {
    const request = await get(`/${id}/request`, signal);
    first ??= request;
    const label = `${runs.length + 1}. ${describe(request)}`;
    const job = await get(`/${id}?vectors=false`, signal);
    const row = tableRow([el("a", { href: `#/jobs/${id}` }, label), "", "", "", ""]);
    runs.push({ id, label, colour: runs.length, job, history: [], row });
  }
  const published = runs.filter(({ job }) => job.latest.residual != null);
  const charts = [
    overlay("Gap", "How far each allocation can be from the optimum with hard bounds.", runs, ({ gap }) => gap, signal),
    published.length > 0 && overlay("Residual ÷ first", "The paper's measure, on the problem with penalties in place of bounds.", published, relativeResidual, signal),
  ].filter(Boolean);

  // Polled, because a browser opens only six connections to a host and each stream would keep one.
  async function refresh() {
    for (const run of runs) {
      if (!hasEnded(run.job)) run.job = await get(`/${run.id}?vectors=false`, signal);
      const { latest } = run.job;
      while (run.history.length <= latest.sequence) {
        run.history.push(...(await get(`/${run.id}/snapshots?vectors=false&limit=1000&from=${run.history.length}`, signal)).items);
      }
      [status(run.job), count(latest.iteration), number(latest.cost, 9), small(latest.gap)].forEach((value, k) => run.row.cells[k + 1].replaceChildren(value));
    }
    charts.forEach((chart) => chart.draw());
    trouble.replaceChildren();
    return runs.every(({ job }) => hasEnded(job));
  }

  document.title = "Compare · Allot";
  root.append(
    el("h1", {}, `Compare: ${title(runs[0].job)}`),
    el("div", { class: "columns" }, charts.map(({ element }) => element)),
    el("section", { class: "card" }, table(["Run", "Status", "Iterations", "Cost", "Gap"], el("tbody", {}, runs.map(({ row }) => row)))),
    rerunCard(ids, first),
  );
  await repeat(signal, refresh, (reason) => trouble.replaceChildren(fault(`${reason}. Trying again.`)));
}
