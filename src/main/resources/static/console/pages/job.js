import { agentsOf } from "../answer/agents.js";
import { answerView } from "../answer/answer.js";
import { snapshotFigures } from "../answer/figures.js";
import { getJob, getOutline, getRequest, getResult, getSnapshot, repeat, stream } from "../base/api.js";
import { columns, el, fault, muted, reporting, row } from "../base/dom.js";
import { count, hasEnded, number, seconds, title } from "../base/format.js";
import { redispatchCard } from "../forms/redispatch.js";
import { rerunCard } from "../forms/rerun.js";
import { convergence } from "../solver/convergence.js";
import { costAndBound } from "../solver/cost-and-bound.js";
import { sharesOverTime } from "../solver/shares-over-time.js";
import { jobHeader } from "./job-header.js";

/** Beyond this the page shows the figures alone: the vectors would take longer to load than the job to solve. */
const MOST_AGENTS_SHOWN = 50_000;

const REDRAW_MILLIS = 100;

/** @param {Page} page */
export async function jobPage({ root, trouble, signal, argument: id }) {
  let job = await getJob(id, signal);
  const request = job.agentCount <= MOST_AGENTS_SHOWN ? await getRequest(id, signal) : null;
  const outline = request && (await getOutline(id, signal));
  const agents = request && outline && agentsOf(request, outline);

  // The parent may have been deleted, or have no answer.
  const parent = agents && job.parentId ? await getResult(job.parentId, signal).catch(() => null) : null;
  const answer = request && agents && outline && answerView(request, agents, outline, parent, signal);
  const header = jobHeader(job);
  const about = muted();
  const figures = snapshotFigures(
    job.placed,
    request?.agents?.map(({ parent }) => !parent),
  );
  const progress = convergence(job, signal);
  const overTime = agents && sharesOverTime(agents, job.latest?.boundViolation != null, signal);

  const closing = request?.agents?.some((agent) => agent.commitment) ? costAndBound(signal) : null;
  const timeViews = [progress, closing, overTime].filter((view) => view != null);
  const slider = el("input", {
    type: "range",
    id: "snapshot",
    class: "grow",
    min: 0,
    max: 0,
    value: 0,
    oninput: () => reporting(trouble, slide),
  });
  const position = el("label", { for: "snapshot", id: "position" });

  // Only the latest snapshot's vectors are kept; the slider fetches the others.
  /** @type {Snapshot[]} */
  const history = [];
  let latest = job.latest;
  /** @type {Result | null} */
  let result = null;
  let resultOf = -1;
  let following = true;
  let fetching = false;
  /** @type {number | null} */
  let redrawing = null;

  /** @param {Result} shown */
  const showResult = (shown) =>
    answer?.showShares(
      shown.agents.map(({ allocation }) => allocation),
      shown.agents,
    );

  /** @param {Snapshot} snapshot */
  function present(snapshot) {
    figures.show(snapshot);
    // While it follows a running job, the table waits for the whole result rather than show shares without their costs.
    if (following && result) showResult(result);
    else if (snapshot.allocation) answer?.showShares(snapshot.allocation);
    for (const view of timeViews) view.point(snapshot.iteration);
    position.textContent = `Snapshot ${count(snapshot.sequence)} of ${count(latest?.sequence ?? 0)}, iteration ${count(snapshot.iteration)}`;
  }

  async function slide() {
    following = slider.value === slider.max;
    if (fetching) return;
    fetching = true;
    try {
      for (let shown = null; shown !== slider.value; ) {
        shown = slider.value;
        present(await getSnapshot(id, shown, agents != null, signal));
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
    closing?.draw(history);
    overTime?.draw();
    const shown = latest;
    if (shown == null) return;
    slider.max = String(shown.sequence);
    slider.hidden = shown.sequence === 0;
    if (!following) return;
    slider.value = slider.max;
    // The charts take their new scales after this task, and the cursor is placed by those.
    queueMicrotask(() => present(shown));
  }

  /** @param {Snapshot} snapshot */
  function onSnapshot(snapshot) {
    trouble.replaceChildren();
    latest = snapshot;
    const { sequence, iteration, cost, lowerBound, price, gap, residual } = snapshot;
    history.push({ sequence, iteration, cost, lowerBound, price, gap, residual });
    overTime?.add(snapshot);
    redrawing ??= setTimeout(redraw, REDRAW_MILLIS);
  }

  async function loadResult() {
    const wanted = Math.max(latest?.sequence ?? -1, job.latest?.sequence ?? -1);
    if (!answer || wanted <= resultOf) return;
    const loaded = await getResult(id, signal);
    if (wanted <= resultOf) return;
    [result, resultOf] = [loaded, wanted];
    answer.show(loaded);
    if (following) showResult(loaded);
  }

  /**
   * The answer first, so that "Converged" never stands above earlier set-points.
   * @param {Job} ended
   */
  function onDone(ended) {
    reporting(trouble, () =>
      repeat(
        signal,
        async () => {
          await loadResult();
          showJob(ended);
          return true;
        },
        onTrouble,
      ),
    );
  }

  /** @param {Job} current */
  function showJob(current) {
    job = current;
    const what = request?.resources
      ? Object.keys(request.resources).join(", ")
      : request?.totals
        ? `${count(request.totals.length)} periods' totals`
        : number(job.total);
    const left = job.placed < job.total ? `, of which ${number(job.total - job.placed)} is left over` : "";
    about.replaceChildren(
      `${count(job.agentCount)} agents share ${what}${left}, by ${job.method}${hasEnded(job) ? ` in ${seconds(job.solveSeconds)}` : ""}. `,
      job.parentId ? el("a", { href: `#/jobs/${job.parentId}` }, "See the job it started from.") : "",
    );
    trouble.replaceChildren();
    // With the next drawing, so that "Converged" never stands above an earlier snapshot's figures.
    if (redrawing == null) header.show(job);
    if (latest == null) position.textContent = `No safe point after ${count(job.iteration)} iterations`;
  }

  // The stream does not say when a job leaves the queue, or goes back into it.
  async function pollStatus() {
    await loadResult();
    if (hasEnded(job)) return true;
    const current = await getJob(id, signal);
    if (!hasEnded(job) && !hasEnded(current)) showJob(current);
    return false;
  }

  document.title = `${title(job)} · Allot`;
  showJob(job);
  root.append(
    header.element,
    about,
    el("section", { class: "card", hidden: request?.resources != null }, figures.element),
    answer?.element ?? muted("There are too many agents to draw here. The CSV has every share."),
    redispatchCard(job, request, outline),
    el("h2", { class: "part" }, "How the solver got there"),
    el("section", { class: "card" }, row(slider, position), request?.resources ? null : figures.totalError),
    columns(timeViews.map(({ element }) => element)),
    request && !request.grid && !request.totals && !closing && !request.reserves && !request.resources
      ? rerunCard([job.id], request)
      : "",
  );
  /** @param {string} reason */
  const onTrouble = (reason) => trouble.replaceChildren(fault(`${reason}. Reconnecting.`));
  await Promise.all([
    stream(id, { vectors: agents != null, signal, onSnapshot, onDone, onTrouble }),
    repeat(signal, pollStatus, onTrouble),
  ]);
}
