import { el, fault, notes, sentence } from "./dom.js";

const NETWORK = ["network", "graphCount", "dropProbability"];

// Each method, and which of the form's fields it uses besides the tolerance.
/** @type {Record<string, string[]>} */
const USES = {
  "guarded-signum": ["alpha", "beta", "eta", ...NETWORK],
  exact: [],
  signum: ["alpha", "beta", "eta", ...NETWORK],
  linear: ["eta", ...NETWORK],
  momentum: ["eta", ...NETWORK],
  "finite-time": ["eta", ...NETWORK],
  saturated: ["eta", ...NETWORK],
};
export const METHODS = Object.keys(USES);

const LISTED = "as listed";

/**
 * The names are those of the import's parameters; the paths say where each is in a JSON job.
 * @type {(FieldSpec & { path: string })[]}
 */
const FIELDS = [
  { name: "method", label: "Method", path: "/algorithm/method", options: METHODS },

  { name: "alpha", label: "α", path: "/algorithm/alpha", placeholder: "0.3", hint: "Smaller: faster at the end" },
  { name: "beta", label: "β", path: "/algorithm/beta", placeholder: "1.7", hint: "Larger: faster at first" },
  { name: "eta", label: "η", path: "/algorithm/eta", placeholder: "0.2", hint: "The step rate" },
  {
    name: "network",
    label: "Network",
    path: "/network/generate/type",
    options: ["expander", "erdos-renyi", "ring", "complete", LISTED],
  },
  {
    name: "graphCount",
    label: "Graphs",
    path: "/network/generate/count",
    placeholder: "1",
    hint: "The links take turns",
  },
  {
    name: "dropProbability",
    label: "Link loss",
    path: "/network/dropProbability",
    placeholder: "0",
    hint: "0.3 loses 30% of links",
  },
  { name: "tolerance", label: "Tolerance", path: "/stop/tolerance", placeholder: "1e-6", hint: "0 runs to a limit" },
];

/**
 * A labelled input with a place for its faults.
 * @param {FieldSpec} spec
 */
export function field({ name, label, options, placeholder, hint }) {
  const described = { id: name, name, "aria-describedby": `${name}-notes` };
  const input = options
    ? el(
        "select",
        described,
        options.map((option) => el("option", {}, option)),
      )
    : el("input", { ...described, placeholder, autocomplete: "off" });
  const faults = notes();
  faults.id = `${name}-notes`;
  const element = el(
    "div",
    { class: "field" },
    el("label", { for: name }, label),
    input,
    hint && el("span", { class: "muted" }, hint),
    faults,
  );
  /** @param {string[]} details */
  const show = (details) => {
    faults.replaceChildren(...details.map((detail) => fault(sentence(detail))));
    input.ariaInvalid = details.length ? "true" : null;
  };
  return { element, input, show };
}

/**
 * What is not a number goes to the service as it was typed, and comes back as a fault on its field.
 * @param {string} text
 */
export const numberOrText = (text) =>
  text.trim() === "" ? undefined : Number.isFinite(Number(text)) ? Number(text) : text;

/**
 * Changes a job's method, dropping the parts that the new one would refuse.
 * @param {JobRequest} job
 * @param {string} method
 */
export function setMethod(job, method) {
  const old = job.algorithm ?? {};
  if ((old.method ?? METHODS[0]) === method) return;
  const published = METHODS.indexOf(method) > 1;
  // The guarded method sets its own step, and another method's η would only hold it back.
  const kept = [
    ...USES[method].filter((name) => published || name !== "eta"),
    ...(published ? ["timeStep", "penalty"] : []),
  ];
  job.algorithm = { method, ...Object.fromEntries(Object.entries(old).filter(([name]) => kept.includes(name))) };
  if (method === "exact") delete job.network;
}

/**
 * The object that holds the last step of a path, and that step's name. It makes missing parts only if asked.
 * @param {Record<string, unknown>} job
 * @param {string} path
 * @param {boolean} make
 */
function reach(job, path, make) {
  const steps = path.split("/").slice(1);
  let parent = job;
  for (const step of steps.slice(0, -1)) {
    const part = parent[step] instanceof Object ? parent[step] : {};
    if (make) parent[step] = part;
    parent = /** @type {Record<string, unknown>} */ (part);
  }
  return { parent, name: steps[steps.length - 1] };
}

/**
 * @param {JobRequest} job
 * @param {string} path
 * @param {unknown} value
 */
function setPath(job, path, value) {
  const { parent, name } = reach(job, path, value !== undefined);
  if (value === undefined) delete parent[name];
  else parent[name] = value;
}

/**
 * The fields for the method and network. `onChange` gets a function that makes the user's change to a job.
 * @param {(change: (job: JobRequest) => void, refill: boolean) => void} onChange
 */
export function settingsForm(onChange) {
  const fields = Object.fromEntries(FIELDS.map((spec) => [spec.name, { ...spec, ...field(spec) }]));

  function enable() {
    const method = fields.method.input.value;
    for (const { name, input } of Object.values(fields)) {
      input.disabled = !["method", "tolerance", ...(USES[method] ?? [])].includes(name);
    }
    fields.graphCount.input.disabled ||= fields.network.input.value === LISTED;
    fields.eta.input.setAttribute("placeholder", method === METHODS[0] ? "automatic" : "0.2");
  }

  /**
   * @param {(typeof fields)[string]} entry
   * @param {JobRequest} job
   */
  function applyField({ name, path, input }, job) {
    if (name === "method") return setMethod(job, input.value);
    if (name !== "network") return setPath(job, path, numberOrText(input.value));
    setPath(job, "/network/graphs", undefined);
    setPath(job, "/network/generate/probability", undefined);
    setPath(job, path, input.value);
  }

  for (const entry of Object.values(fields)) {
    entry.input.addEventListener("input", () => {
      enable();
      onChange((job) => applyField(entry, job), entry.options != null);
    });
  }

  return {
    element: el(
      "div",
      { class: "fields" },
      Object.values(fields).map(({ element }) => element),
    ),

    /** @param {JobRequest} job */
    fill(job) {
      for (const { path, input, options } of Object.values(fields)) {
        const { parent, name } = reach(job, path, false);
        input.value = String(parent[name] ?? options?.[0] ?? "");
      }
      const listed = Boolean(job.network?.graphs?.length);
      for (const attribute of ["hidden", "disabled"])
        fields.network.input.lastElementChild?.toggleAttribute(attribute, !listed);
      if (listed) fields.network.input.value = LISTED;
      enable();
    },

    /** What differs from the defaults, as parameters of an import. */
    parameters() {
      const given = Object.values(fields).filter(
        ({ input, options }) => !input.disabled && input.value !== (options?.[0] ?? ""),
      );
      return Object.fromEntries(given.map(({ name, input }) => [name, input.value]));
    },

    /**
     * Shows the faults that belong to a field beside it, and gives back the others.
     * @param {Fault[]} faults
     */
    claim(faults) {
      /** @param {Fault} fault */
      const owner = ({ pointer }) =>
        FIELDS.find(({ name, path }) => pointer === path || pointer === `/${name}`)?.name ??
        (pointer?.startsWith("/network/generate") ? "network" : null);
      for (const { name, show } of Object.values(fields)) {
        show(faults.filter((found) => owner(found) === name).map(({ detail }) => detail));
      }
      return faults.filter((found) => !owner(found));
    },
  };
}
