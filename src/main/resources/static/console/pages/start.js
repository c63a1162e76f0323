import { post, preview } from "../base/api.js";
import { button, card, el, fault, muted, notes, reporting, row, sentence, warning } from "../base/dom.js";
import { faultsOf, Refusal } from "../base/refusal.js";
import { field, numberOrText } from "../forms/field.js";
import { locate, parse, print } from "../forms/job-text.js";
import { readingForm } from "../forms/reading.js";
import { settingsForm } from "../forms/settings-form.js";
import { firstLineAsHeader, isCase, isJob, LARGEST_EDITED_BYTES, textOf } from "../forms/source.js";

/** Each one's file, and for a table its total. */
const EXAMPLES = {
  "Grid dispatch": ["energy-dispatch.json"],
  "A table of units": ["generators.csv", "400"],
  "CPU balancing": ["cpu-balancing.json"],
  "Line limits": ["line-limits.json"],
  "A day with a battery": ["battery-day.json"],
  "Which units run": ["unit-commitment.json"],
  "Queues in a tree": ["queues.json"],
  "The paper's set-up": ["paper-setup.json"],
};

const SHOWN_CHARACTERS = 20_000;
const TYPING_MILLIS = 300;

// The editor's text, kept while the user looks at other pages.
/** @type {string | null} */
let draft = null;

/** @param {Page} page */
export async function startPage({ root, trouble, signal }) {
  // A chosen file is sent as it is, until the user types or pastes in its place.
  /** @type {File | null} */
  let file = null;
  let fileText = "";
  let isImport = false;
  let previewing = new AbortController();
  let typing = 0;

  /** @type {HTMLTextAreaElement} */
  const editor = el("textarea", {
    id: "editor",
    spellcheck: "false",
    "aria-label": "A job as JSON, or a pasted table",
    oninput: () => useText(editor.value, false),
  });
  editor.addEventListener("paste", (event) => {
    const isWhole = editor.readOnly || editor.selectionEnd - editor.selectionStart === editor.value.length;
    if (!isWhole || !event.clipboardData) return;
    event.preventDefault();
    useText(event.clipboardData.getData("text"), true);
  });
  /** @type {HTMLInputElement} */
  const picker = el("input", { type: "file", id: "file", onchange: () => useFile(picker.files?.[0]) });
  const drop = el(
    "div",
    { class: "drop field" },
    el(
      "label",
      { for: "file" },
      "Drop or choose a table, workbook, MATPOWER case, cluster listing or JSON job, or paste one below",
    ),
    picker,
  );
  const faults = notes();
  const warnings = el("div", { class: "notes" });
  const total = field({ name: "total", label: "Total to divide" });
  const reading = readingForm(showReading);
  const settings = settingsForm(edit, false);
  const solve = el("button", { class: "primary" }, "Solve");
  total.input.addEventListener("input", () => {
    if (isImport) showReadingSoon();
    else edit((job) => Object.assign(job, { total: numberOrText(total.input.value) }), false);
  });

  const sourceText = () => (file ? fileText : editor.value);
  const upload = () => reading.body(file ?? new Blob([editor.value]));
  const importParameters = () => [
    ["name", file?.name ?? ""],
    ["total", total.input.value],
    ...settings.parameters(),
    ...reading.parameters(),
  ];

  /**
   * @param {(job: JobRequest) => void} change
   * @param {boolean} refill
   */
  function edit(change, refill) {
    if (isImport) return;
    const job = parse(editor.value);
    if (!job)
      return showFaults([
        { detail: "The text is not a JSON object, so the fields cannot change it. Solve shows where it is wrong" },
      ]);
    change(job);
    draft = editor.value = print(job);
    if (refill) settings.fill(job);
  }

  /**
   * @param {boolean} imports
   * @param {boolean} isNew whether the choices for the last source no longer hold
   */
  function useSource(imports, isNew) {
    previewing.abort();
    if (isNew || imports !== isImport) {
      reading.reset(isCase(sourceText()));
      warnings.replaceChildren();
      showFaults([]);
      settings.fill({});
      total.input.value = "";
    }
    isImport = imports;
    reading.element.hidden = !imports;
    total.input.setAttribute("placeholder", imports ? "needed for a table; a grid case has its load" : "");
    if (imports) return showReadingSoon();
    const job = parse(editor.value);
    if (!job) return;
    settings.fill(job);
    total.input.value = String(job.total ?? "");
    showReadingSoon();
  }

  /** @type {(text: string, isNew: boolean) => void} */
  function useText(text, isNew) {
    file = null;
    picker.value = "";
    editor.readOnly = false;
    if (isNew) editor.value = text;
    draft = text;
    useSource(!isJob(text), isNew);
  }

  /** @param {File | undefined} chosen */
  async function useFile(chosen) {
    if (!chosen) return;
    const text = await textOf(chosen);
    if (chosen.size <= LARGEST_EDITED_BYTES && isJob(text) && parse(text)) return useText(text, true);
    [file, fileText] = [chosen, text];
    const isWorkbook = text.startsWith("PK");
    editor.value = isWorkbook ? "" : text.slice(0, SHOWN_CHARACTERS);
    // An edit would send only what is shown.
    editor.readOnly = isWorkbook || text.length > SHOWN_CHARACTERS || text.includes("\ufffd");
    useSource(true, true);
  }

  /** @param {string[]} example */
  async function useExample([name, amount]) {
    const text = await (await fetch(`console/examples/${name}`, { signal })).text();
    useText(amount ? text : print(JSON.parse(text)), true);
    if (amount) total.input.value = amount;
  }

  function showReadingSoon() {
    clearTimeout(typing);
    typing = setTimeout(showReading, TYPING_MILLIS);
  }

  async function showReading() {
    previewing.abort();
    previewing = new AbortController();
    const until = AbortSignal.any([signal, previewing.signal]);
    // A job's own faults are shown when it is solved, not while it is typed.
    if (!isImport)
      return preview(editor.value, [], until).then(
        ({ method }) => settings.suggest(method),
        () => {},
      );
    try {
      const answer = await preview(upload(), importParameters(), until);
      settings.suggest(answer.method);
      reading.show(answer.reading);
      warnings.replaceChildren(...answer.warnings.map(warning));
      showFaults([]);
    } catch (error) {
      if (!until.aborted) showRefusal(error);
    }
  }

  /** @param {unknown} error */
  function showRefusal(error) {
    if (isImport && error instanceof Refusal && [400, 422].includes(error.status))
      reading.show(error.reading ?? firstLineAsHeader(sourceText()));
    warnings.replaceChildren();
    showFaults(faultsOf(error));
  }

  /** @param {Fault[]} all */
  function showFaults(all) {
    total.show(
      all
        .filter(({ pointer }) => pointer === "/total")
        .map(({ detail }) => detail.replace(/; add the parameter total.*/, "")),
    );
    const others = settings.claim(all.filter(({ pointer }) => pointer !== "/total"));
    faults.replaceChildren(
      ...others.map((found) => {
        const { place, excerpt } = locate(found, sourceText().startsWith("PK") ? "" : sourceText());
        return fault(
          place && el("strong", {}, `${place}: `),
          sentence(found.detail),
          excerpt && el("code", {}, excerpt.slice(0, 200)),
        );
      }),
    );
  }

  /** @param {Event} event */
  async function submit(event) {
    event.preventDefault();
    solve.disabled = true;
    try {
      const job = await (isImport ? post("/import", upload(), importParameters()) : post("", editor.value));
      location.hash = `#/jobs/${job.id}`;
    } catch (error) {
      showRefusal(error);
      root.querySelector(".fault")?.scrollIntoView({ block: "nearest" });
    } finally {
      solve.disabled = false;
    }
  }

  /** @type {(over: boolean) => (event: DragEvent) => void} */
  const dragging = (over) => (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    drop.classList.toggle("over", over);
    if (event.type !== "drop") return;
    picker.files = event.dataTransfer.files;
    useFile(picker.files?.[0]);
  };
  addEventListener("dragover", dragging(true), { signal });
  addEventListener("dragleave", dragging(false), { signal });
  addEventListener("drop", dragging(false), { signal });

  const examples = Object.entries(EXAMPLES).map(([label, example]) =>
    button(label, () => reporting(trouble, () => useExample(example))),
  );
  root.append(
    el("h1", {}, "Divide a total at least cost"),
    muted(
      "Megawatts among generators, or cores among servers and tenants. Every answer meets the total and every limit.",
    ),
    el(
      "form",
      { class: "columns", onsubmit: submit },
      card("Problem", row(el("span", { class: "muted" }, "Examples"), examples), drop, editor, faults, warnings),
      card("Settings", total.element, reading.element, settings.element, row(solve)),
    ),
  );
  if (draft == null) await useExample(Object.values(EXAMPLES)[0]);
  else useText(draft, true);
}
