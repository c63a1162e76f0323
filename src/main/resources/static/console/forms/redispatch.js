import { post } from "../base/api.js";
import { card, el, fault, muted, notes, row, sentence } from "../base/dom.js";
import { faultsOf, Refusal } from "../base/refusal.js";
import { field, numberOrText } from "./field.js";

const MOST_SUGGESTED = 2000;

/**
 * What a new agent needs, by kind: the label of its one number besides the max, and its cost from that.
 * @type {Record<Kind, [string, (value: unknown) => object]>}
 */
const NEW_AGENT = {
  units: ["Marginal cost", (b) => ({ min: 0, cost: { b } })],
  servers: ["Capacity", (capacity) => ({ cost: { type: "utilization", capacity } })],
  tenants: ["Weight", (weight) => ({ cost: { type: "share", weight } })],
};

/** @type {(name: string, label: string, ids: string[]) => ReturnType<typeof field>} */
function chooser(name, label, ids) {
  const made = field({ name, label });
  made.input.setAttribute("list", `${name}-ids`);
  made.element.append(
    el(
      "datalist",
      { id: `${name}-ids` },
      ids.slice(0, MOST_SUGGESTED).map((value) => el("option", { value })),
    ),
  );
  return made;
}

/**
 * A form that makes a new job from this one. Of a job too large to load, only the total can be changed.
 * @param {Job} job
 * @param {JobRequest | null} request
 * @param {Outline | null} outline
 */
export function redispatchCard(job, request, outline) {
  const agents = outline?.agents;
  const [numberLabel, describe] = NEW_AGENT[outline?.kind ?? "units"];
  const total = field({ name: "new-total", label: "New total" });
  const change = field({
    name: "change",
    label: "What has happened",
    options: [
      "nothing else",
      "a unit trips",
      "a unit is derated",
      "a unit is added",
      ...(request?.grid ? ["a line trips"] : []),
    ],
  });
  const unit = chooser("unit", "Unit", agents?.map(({ id }) => id) ?? []);
  const line = chooser("line", "Line", request?.grid?.lines.map(({ id }) => id) ?? []);
  const bus = chooser("bus", "Bus", request?.grid?.buses.map(({ id }) => id) ?? []);
  const name = field({ name: "new-id", label: "Its name" });
  const max = field({ name: "new-max", label: "Its max" });
  const value = field({ name: "new-value", label: numberLabel });
  const faults = notes();

  /** A max alone would replace a max for each period, and so could raise some. */
  function derating() {
    const limit = numberOrText(max.input.value);
    const series = request?.agents?.find(({ id }) => id === unit.input.value)?.series?.max;
    const capped = series &&
      typeof limit === "number" && { series: { max: series.map((most) => Math.min(most, limit)) } };
    return { updateAgents: [{ id: unit.input.value, max: limit, ...capped }] };
  }

  function addition() {
    const id = name.input.value;
    if (agents?.some((agent) => agent.id === id))
      throw new Refusal(422, { detail: `There is a unit named ${id} already` });
    const place = request?.grid && { bus: bus.input.value };
    return {
      agents: [{ id, max: numberOrText(max.input.value), ...place, ...describe(numberOrText(value.input.value)) }],
    };
  }

  /** @type {Record<string, [ReturnType<typeof field>[], () => object]>} */
  const changes = {
    "nothing else": [[], () => ({})],
    "a unit trips": [[unit], () => ({ removeAgents: [unit.input.value] })],
    "a unit is derated": [[unit, max], derating],
    "a unit is added": [[name, max, value, ...(request?.grid ? [bus] : [])], addition],
    "a line trips": [[line], () => ({ removeLines: [line.input.value] })],
  };
  const details = [unit, line, name, max, value, bus];

  function showDetails() {
    for (const detail of details) {
      detail.element.hidden = !changes[change.input.value][0].includes(detail);
      detail.input.required = !detail.element.hidden && !(detail === max && change.input.value === "a unit is added");
    }
  }

  /** @param {Event} event */
  async function submit(event) {
    event.preventDefault();
    try {
      const body = {
        ...(total.input.value !== String(job.total) && { total: numberOrText(total.input.value) }),
        ...changes[change.input.value][1](),
      };
      location.hash = `#/jobs/${(await post(`/${job.id}/redispatch`, JSON.stringify(body))).id}`;
    } catch (error) {
      const all = faultsOf(error);
      const own = all.filter(({ pointer }) => pointer === "/total" && !total.element.hidden);
      total.show(own.map(({ detail }) => detail));
      faults.replaceChildren(
        ...all.filter((found) => !own.includes(found)).map(({ detail }) => fault(sentence(detail))),
      );
    }
  }

  total.input.value = String(job.total);
  total.element.hidden = request?.totals != null || request?.resources != null;
  change.element.hidden = agents == null;
  change.input.addEventListener("change", showDetails);
  showDetails();
  const fields = el(
    "div",
    { class: "fields two" },
    [total, change, ...details].map(({ element }) => element),
  );
  return card(
    "Redispatch",
    muted("A new job starts from this one's answer, and shows what changes."),
    el("form", { class: "stack", onsubmit: submit }, fields, faults, row(el("button", {}, "Redispatch"))),
  );
}
