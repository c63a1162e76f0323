import { el, fault, notes, sentence } from "./dom.js";

/** Each method, and which of the form's fields it uses besides the tolerance. */
const NETWORK = ["network", "graphCount", "dropProbability"];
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

/** The names are those of the import's parameters; the paths say where each is in a JSON job. */
const FIELDS = [
  { name: "method", label: "Method", path: "/algorithm/method", options: METHODS },
  { name: "tolerance", label: "Tolerance", path: "/stop/tolerance", placeholder: "1e-6", hint: "0 runs to a limit" },
  { name: "alpha", label: "α", path: "/algorithm/alpha", placeholder: "0.3", hint: "Smaller: faster at the end" },
  { name: "beta", label: "β", path: "/algorithm/beta", placeholder: "1.7", hint: "Larger: faster at first" },
  { name: "eta", label: "η", path: "/algorithm/eta", placeholder: "0.2", hint: "The step rate" },
  { name: "network", label: "Network", path: "/network/generate/type", options: ["expander", "erdos-renyi", "ring", "complete", LISTED] },
  { name: "graphCount", label: "Graphs", path: "/network/generate/count", placeholder: "1", hint: "The links take turns" },
  { name: "dropProbability", label: "Link loss", path: "/network/dropProbability", placeholder: "0", hint: "0.3 loses 30% of links" },
];

/** A labelled input with a place for its faults. */
export function field({ name, label, options, placeholder, hint }) {
  const described = { id: name, name, "aria-describedby": `${name}-notes` };
  const input = options
    ? el("select", described, options.map((option) => el("option", {}, option)))
    : el("input", { ...described, placeholder, autocomplete: "off" });
  const faults = notes();
  faults.id = `${name}-notes`;
  const element = el("div", { class: "field" }, el("label", { for: name }, label), input, hint && el("span", { class: "muted" }, hint), faults);
  const show = (details) => {
    faults.replaceChildren(...details.map((detail) => fault(sentence(detail))));
    input.ariaInvalid = details.length ? "true" : null;
  };
  return { element, input, show };
}

/** What is not a number goes to the service as it was typed, and comes back as a fault on its field. */
export const numberOrText = (text) => (text.trim() === "" ? undefined : Number.isFinite(Number(text)) ? Number(text) : text);

/** Changes a job's method, dropping the parts that the new one would refuse. */
export function setMethod(job, method) {
  const old = job.algorithm ?? {};
  if ((old.method ?? METHODS[0]) === method) return;
  const published = METHODS.indexOf(method) > 1;
  const kept = (name) => USES[method].includes(name) || (published && ["timeStep", "penalty"].includes(name));
  job.algorithm = { method, ...Object.fromEntries(Object.entries(old).filter(([name]) => kept(name))) };
  if (method === "exact") delete job.network;
}

function setPath(job, path, value) {
  const steps = path.split("/").slice(1);
  const last = steps.pop();
  const parent = steps.reduce((part, step) => (value === undefined ? part?.[step] : (part[step] ??= {})), job);
  if (value !== undefined) parent[last] = value;
  else if (parent) delete parent[last];
}

/** The fields for the method and network. `onChange` gets a function that makes the user's change to a job. */
export function settingsForm(onChange) {
  const fields = Object.fromEntries(FIELDS.map((spec) => [spec.name, { ...spec, ...field(spec) }]));

  function enable() {
    const method = fields.method.input.value;
    for (const { name, input } of Object.values(fields)) {
      input.disabled = !["method", "tolerance", ...(USES[method] ?? [])].includes(name);
    }
    fields.graphCount.input.disabled ||= fields.network.input.value === LISTED;
    fields.eta.input.placeholder = method === METHODS[0] ? "automatic" : "0.2";
  }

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
    element: el("div", { class: "fields" }, Object.values(fields).map(({ element }) => element)),

    fill(job) {
      for (const { path, input, options } of Object.values(fields)) {
        input.value = path.split("/").slice(1).reduce((part, step) => part?.[step], job) ?? options?.[0] ?? "";
      }
      const listed = job.network?.graphs?.length > 0;
      fields.network.input.lastChild.hidden = fields.network.input.lastChild.disabled = !listed;
      if (listed) fields.network.input.value = LISTED;
      enable();
    },

    /** What differs from the defaults, as parameters of an import. */
    parameters() {
      const given = Object.values(fields).filter(({ input, options }) => !input.disabled && input.value !== (options?.[0] ?? ""));
      return Object.fromEntries(given.map(({ name, input }) => [name, input.value]));
    },

    /** Shows the faults that belong to a field beside it, and gives back the others. */
    claim(faults) {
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
