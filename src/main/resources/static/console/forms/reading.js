import { el, folded, muted, table, tableRow } from "../base/dom.js";
import { parameters } from "../catalogue.js";
import { field } from "./field.js";

const AS_READ = "";
const IGNORE = "ignore";
const DETECTED = "as detected";

/** The fields that a column can be given. */
const FIELDS = Object.keys(parameters).flatMap((name) => name.match(/^(.+)Column$/)?.[1] ?? []);

/**
 * Shows how a file was read, and lets the user overrule it.
 * @param {() => void} onChange
 */
export function readingForm(onChange) {
  /** @type {Map<string, { select: HTMLSelectElement, scale: HTMLInputElement, row: HTMLElement, field: string | null }>} */
  const columns = new Map();
  const summary = muted();
  const body = el("tbody");
  const mapping = table(["Column", "Is read as", "Times"], body, "short");
  const kind = field({ name: "kind", label: "The rows are", options: [DETECTED, ...parameters.kind.choices] });
  const lines = el("input", { type: "checkbox", id: "lines" });
  const linesLabel = el("label", {}, lines, " Keep the line limits");
  const strict = el("input", { type: "checkbox", id: "strictColumns", checked: true });
  const strictLabel = el("label", {}, strict, " Refuse columns of numbers whose meaning is not known");
  const rare = [
    ["sheet", "Sheet"],
    ["decimal", "Decimal mark"],
    ["encoding", "Code page"],
    ["lineModel", "Line model"],
    ["periodMinutes", "Minutes in a period"],
    ["totalsColumn", "Column of the totals"],
    ["availabilityUnit", "Availability is"],
    ["dateOrder", "Order of dates"],
    ["totalsSheet", "Sheet of the totals"],
    ["availabilitySheet", "Sheet of the availability"],
  ].map(([name, label]) =>
    field({
      name,
      label,
      placeholder: parameters[name].fallback ?? undefined,
      hint: parameters[name].meaning.replace(/^[^:]*: /, ""),
    }),
  );
  const parts = [
    ["totals", "The total of each period, for a schedule"],
    ["availability", "Each unit's max in each period"],
  ].map(([id, label]) => {
    const input = el("input", { type: "file", id });
    return { input, element: el("div", { class: "field" }, el("label", { for: id }, label), input) };
  });
  const more = folded(
    "More about the file",
    el(
      "div",
      { class: "fields two" },
      [...rare, ...parts].map(({ element }) => element),
    ),
  );
  const element = el(
    "div",
    { class: "stack", id: "reading", onchange: onChange },
    summary,
    linesLabel,
    kind.element,
    mapping,
    strictLabel,
    more,
  );

  /** @param {string} header */
  function newColumn(header) {
    const options = [AS_READ, IGNORE, ...FIELDS].map((value) => el("option", { value }, value));
    const select = el("select", { "aria-label": `The meaning of ${header}` }, options);
    const scale = el("input", { "aria-label": `A factor for ${header}`, size: 5, placeholder: "1" });
    return { select, scale, row: tableRow([header, select, scale]), field: null };
  }

  return {
    element,

    /** @param {boolean} isCase */
    reset(isCase) {
      columns.clear();
      kind.input.value = DETECTED;
      lines.checked = false;
      strict.checked = true;
      linesLabel.hidden = !isCase;
      for (const { input } of [...rare, ...parts]) input.value = "";
      this.show({ format: "", kind: "unknown", columns: [] });
    },

    /** @param {Reading} reading */
    show(reading) {
      const isKnown = reading.kind !== "unknown";
      summary.textContent = isKnown ? `Read as ${reading.format} of ${reading.kind}.` : "";
      // Rows are kept, so that the keyboard's focus and the user's choices stay.
      for (const header of columns.keys())
        if (!reading.columns.some((column) => column.header === header)) columns.delete(header);
      for (const { header, field: name } of reading.columns) {
        const column = columns.get(header) ?? newColumn(header);
        columns.set(header, Object.assign(column, { field: name }));
        const isChosen = column.select.value !== AS_READ;
        column.select.options[0].text = isChosen || !isKnown ? DETECTED : `${name ?? "ignored"} (detected)`;
        column.scale.hidden = !(`${isChosen ? column.select.value : name}Scale` in parameters);
      }
      const rows = [...columns.values()].map(({ row }) => row);
      if (rows.length !== body.children.length || rows.some((row, k) => body.children[k] !== row))
        body.replaceChildren(...rows);
      strictLabel.hidden = mapping.hidden = kind.element.hidden = rows.length === 0;
    },

    /** The user's choices, as parameters of an import. A field that is chosen twice is sent twice, and refused. */
    parameters() {
      const given = rare.map(({ input }) => [input.name, input.value]);
      given.push(
        ["kind", kind.input.value === DETECTED ? "" : kind.input.value],
        ["lines", lines.checked ? "true" : ""],
        ["strictColumns", strict.checked ? "true" : ""],
      );
      for (const [header, { select, scale, field: name }] of columns) {
        if (select.value !== AS_READ)
          given.push([select.value === IGNORE ? "ignoreColumns" : `${select.value}Column`, header]);
        const factor = `${select.value || name}Scale`;
        if (factor in parameters) given.push([factor, scale.value]);
      }
      return given.filter(([, value]) => value !== "");
    },

    /**
     * The file, with the tables of a schedule if any are chosen.
     * @param {Blob} file
     */
    body(file) {
      const form = new FormData();
      form.append("file", file);
      for (const { input } of parts) if (input.files?.length) form.append(input.id, input.files[0]);
      return form;
    },
  };
}
