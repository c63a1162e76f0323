import { post, remove, request } from "./api.js";
import { button, card, el, muted, notes, reporting, row } from "./dom.js";
import { hasEnded, status, title } from "./format.js";
import { confirmDelete } from "./list-page.js";
import { faultsOf } from "./refusal.js";
import { rerunCard } from "./rerun.js";
import { field, numberOrText } from "./settings-form.js";

/**
 * Through fetch, because a plain link could not send the key.
 * @param {string} id
 */
async function download(id) {
  const url = URL.createObjectURL(await (await request(`/${id}/result?format=csv`)).blob());
  el("a", { href: url, download: `allot-${id}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

/**
 * The job's name, status and warnings, and the buttons that act on it.
 * @param {Job} job
 */
export function jobHeader(job) {
  const badge = el("span", { id: "status", role: "status" });
  const faults = notes();
  const warnings = el("div", { class: "notes" });
  /** @param {() => unknown} action */
  const act = (action) => () => reporting(faults, action);
  const cancel = button(
    "Cancel",
    act(() => post(`/${job.id}/cancel`)),
  );
  const erase = act(async () => {
    if (!confirmDelete(job)) return;
    await remove(job.id);
    location.hash = "#/jobs";
  });
  const name = el("div", { class: "row grow" }, el("h1", {}, title(job)), badge);
  return {
    element: el(
      "div",
      { class: "stack" },
      row(
        name,
        row(
          cancel,
          button(
            "Download CSV",
            act(() => download(job.id)),
          ),
          button("Delete", erase),
        ),
      ),
      faults,
      warnings,
    ),
    /** @param {Job} current */
    show(current) {
      if (badge.textContent !== status(current).textContent) badge.replaceChildren(status(current));
      cancel.hidden = hasEnded(current);
      warnings.replaceChildren(...current.warnings.map((warning) => el("div", { class: "warning" }, warning)));
    },
  };
}

/** @param {Job} job */
function redispatchCard(job) {
  const total = field({ name: "new-total", label: "New total" });
  total.input.value = String(job.total);
  /** @param {Event} event */
  const submit = async (event) => {
    event.preventDefault();
    try {
      location.hash = `#/jobs/${(await post(`/${job.id}/redispatch`, JSON.stringify({ total: numberOrText(total.input.value) }))).id}`;
    } catch (error) {
      total.show(faultsOf(error).map(({ detail }) => detail));
    }
  };
  const form = el("form", { class: "stack", onsubmit: submit }, total.element, row(el("button", {}, "Redispatch")));
  return card("Follow a new demand", muted("A new job starts from this one's allocation and price."), form);
}

/**
 * The ways to make another job from this one. Comparing needs its request.
 * @param {Job} job
 * @param {JobRequest | null} jobRequest
 */
export const followUps = (job, jobRequest) =>
  el("div", { class: "columns" }, jobRequest && rerunCard([job.id], jobRequest), redispatchCard(job));
