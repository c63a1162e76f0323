import { agentsOf, rangeUse, sharesInBounds, sharesOverTime } from "./agent-views.js";
import { get, repeat, stream } from "./api.js";
import { ITERATIONS, lineChart, LOGARITHMIC } from "./chart.js";
import { card, el, fault, muted, reporting, row } from "./dom.js";
import { count, hasEnded, number, small, title } from "./format.js";
import { followUps, jobHeader } from "./job-actions.js";
import { snapshotFigures } from "./snapshot-figures.js";

/** Beyond this the page shows the figures alone: the vectors would take longer to load than the job to solve. */
const MOST_AGENTS_SHOWN = 50_000;

const REDRAW_MILLIS = 100;

export const relativeResidual = (snapshot, first) => (snapshot.residual == null ? null : first.residual && snapshot.residual / first.residual);

/** The gap, and for a published method the residual, with the way made toward the tolerance. */
function convergence(job, signal) {
  const hasResidual = job.latest.residual != null;
  const curves = [
    { label: "Gap", read: (snapshot) => snapshot.gap },
    hasResidual && { label: "Residual ÷ first", read: relativeResidual },
    job.tolerance > 0 && { label: "Tolerance", dashed: true, read: () => job.tolerance },
  ].filter(Boolean);
  const chart = lineChart({ description: "Gap by iteration", xLabel: "Iteration", x: ITERATIONS, y: LOGARITHMIC, lines: curves, signal });
  const bar = el("progress", { max: 1, value: 0, "aria-label": "Progress toward the tolerance", hidden: job.tolerance === 0 });
  const words = muted();
  return {
    element: card("Convergence", chart.element, bar, words),
    draw(history) {
      chart.draw(history.map(({ iteration }) => iteration), curves.map(({ read }) => history.map((snapshot) => read(snapshot, history[0]))));
      const { read } = curves[hasResidual ? 1 : 0];
      const [first, now] = [read(history[0], history[0]), read(history.at(-1), history[0])];
      bar.value = now <= job.tolerance ? 1 : Math.max(0, Math.log(first / now) / Math.log(first / job.tolerance)) || 0;
      const goal = job.tolerance > 0 ? `the tolerance is ${small(job.tolerance)}` : "with a tolerance of 0 the job runs to a limit";
      words.textContent = `The ${hasResidual ? "relative residual" : "gap"} is ${small(now)}; ${goal}.`;
    },
    point: chart.point,
  };
}

export async function jobPage({ root, trouble, signal, argument: id }) {
  let job = await get(`/${id}?vectors=false`, signal);
  const request = job.agentCount <= MOST_AGENTS_SHOWN ? await get(`/${id}/request`, signal) : null;
  const agents = request && agentsOf(request);

  const header = jobHeader(job);
  const figures = snapshotFigures(job.total);
  const progress = convergence(job, signal);
  const overTime = agents && sharesOverTime(agents, job.latest.boundViolation != null, signal);
  const shareViews = agents ? [sharesInBounds(agents), rangeUse(agents, signal)].filter(Boolean) : [];
  const timeViews = [progress, overTime].filter(Boolean);
  const slider = el("input", { type: "range", id: "snapshot", class: "grow", min: 0, max: 0, value: 0, oninput: () => reporting(trouble, slide) });
  const position = el("label", { for: "snapshot", id: "position" });

  // Only the latest snapshot's vectors are kept; the slider fetches the others.
  const history = [];
  let latest = null;
  let following = true;
  let fetching = false;
  let redrawing = null;

  function present(snapshot) {
    figures.show(snapshot);
    shareViews.forEach((view) => view.show(snapshot.allocation));
    timeViews.forEach((view) => view.point(snapshot.iteration));
    position.textContent = `Snapshot ${count(snapshot.sequence)} of ${count(latest.sequence)}, iteration ${count(snapshot.iteration)}`;
  }

  async function slide() {
    following = slider.value === slider.max;
    if (fetching) return;
    fetching = true;
    try {
      for (let shown = null; shown !== slider.value; ) {
        shown = slider.value;
        present(await get(`/${id}/snapshots/${shown}?vectors=${agents != null}`, signal));
      }
    } finally {
      fetching = false;
    }
  }

  function redraw() {
    redrawing = null;
    if (signal.aborted) return;
    header.show(job);
    progress.draw(history);
    overTime?.draw();
    slider.max = latest.sequence;
    if (!following) return;
    slider.value = latest.sequence;
    // The charts take their new scales after this task, and the cursor is placed by those.
    queueMicrotask(() => present(latest));
  }

  function onEvent(type, data) {
    trouble.replaceChildren();
    if (type === "done") {
      job = data;
    } else {
      latest = data;
      history.push({ iteration: data.iteration, gap: data.gap, residual: data.residual });
      overTime?.add(data);
    }
    redrawing ??= setTimeout(redraw, REDRAW_MILLIS);
  }

  // The stream does not say when a job leaves the queue, or goes back into it.
  async function pollStatus() {
    if (hasEnded(job)) return true;
    const current = await get(`/${id}?vectors=false`, signal);
    if (!hasEnded(job) && !hasEnded(current)) header.show((job = current));
    return false;
  }

  document.title = `${title(job)} · Allot`;
  header.show(job);
  root.append(
    header.element,
    muted(`${count(job.agentCount)} agents share ${number(job.total)}, by ${job.method}. `, job.parentId && el("a", { href: `#/jobs/${job.parentId}` }, "See the job it started from.")),
    el("section", { class: "card" }, figures.element, row(slider, position)),
    el("div", { class: "columns" }, timeViews.map(({ element }) => element)),
    agents ? el("div", { class: "columns" }, shareViews.map(({ element }) => element)) : muted("There are too many agents to draw here. The CSV has every share."),
    followUps(job, request),
  );
  const onTrouble = (reason) => trouble.replaceChildren(fault(`${reason}. Reconnecting.`));
  await Promise.all([stream(id, { vectors: agents != null, signal, onEvent, onTrouble }), repeat(signal, pollStatus, onTrouble)]);
}
