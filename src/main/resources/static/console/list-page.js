import { get, post, remove, repeat } from "./api.js";
import { button, el, fault, muted, notes, reporting, row, table, tableRow } from "./dom.js";
import { age, count, hasEnded, small, status, title } from "./format.js";

export const confirmDelete = (job) => confirm(`Delete "${title(job)}" with all its snapshots?`);

export async function listPage({ root, trouble, signal }) {
  const body = el("tbody");
  const faults = notes();
  const empty = muted("There are no jobs yet. ", el("a", { href: "#/" }, "Start one."));
  // The queries of the pages passed so far, and of the one after.
  const trail = [""];
  let next = null;
  const rows = new Map();

  const act = (action) => () => reporting(faults, async () => (await action(), refresh()));
  const newer = button("Newer", act(() => trail.pop()), { hidden: true });
  const older = button("Older", act(() => trail.push(next)), { hidden: true });

  function newRow(job) {
    const cancel = button("Cancel", act(() => post(`/${job.id}/cancel`)), { "aria-label": `Cancel ${title(job)}` });
    const erase = button("Delete", act(() => confirmDelete(job) && remove(job.id)), { "aria-label": `Delete ${title(job)}` });
    const link = el("a", { href: `#/jobs/${job.id}` }, title(job));
    return { cancel, element: tableRow([link, "", "", "", job.method, count(job.agentCount), row(cancel, erase)]) };
  }

  // Rows are updated in place, so that the keyboard's focus stays where it is.
  async function refresh() {
    const page = await get(trail.at(-1), signal);
    for (const [id, { element }] of rows) {
      if (page.items.some((job) => job.id === id)) continue;
      element.remove();
      rows.delete(id);
    }
    page.items.forEach((job, place) => {
      if (!rows.has(job.id)) rows.set(job.id, newRow(job));
      const { element, cancel } = rows.get(job.id);
      if (body.children[place] !== element) body.insertBefore(element, body.children[place] ?? null);
      [status(job), small(job.latest.gap), age(job.createdAt)].forEach((value, k) => element.cells[k + 1].replaceChildren(value));
      cancel.hidden = hasEnded(job);
    });
    next = page.next?.slice(page.next.indexOf("?"));
    older.hidden = next == null;
    newer.hidden = trail.length === 1;
    empty.hidden = page.items.length > 0;
    trouble.replaceChildren();
  }

  document.title = "Jobs · Allot";
  empty.hidden = true;
  const list = table(["Name", "Status", "Gap", "Age", "Method", "Agents", ""], body);
  root.append(el("h1", {}, "Jobs"), faults, el("section", { class: "card" }, list, empty, row(newer, older)));
  await repeat(signal, refresh, (reason) => trouble.replaceChildren(fault(`${reason}. Trying again.`)));
}
