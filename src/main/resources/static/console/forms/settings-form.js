import { el, folded } from "../base/dom.js";
import { methods, parameters } from "../catalogue.js";
import { field, numberOrText } from "./field.js";

const NETWORK = ["network", "graphCount", "dropProbability"];

export const METHODS = Object.keys(methods);

/**
 * The fields that a method uses besides the tolerance.
 * @param {string} method
 */
const uses = (method) => [...(methods[method]?.settings ?? []), ...(methods[method]?.usesNetwork ? NETWORK : [])];

/** These concern the answer, and the others the solver. */
const PLAIN = ["step", "timeLimitSeconds"];

const LISTED = "as listed";

/**
 * The names are those of the import's parameters; the paths say where each is in a JSON job.
 * @type {(FieldSpec & { path: string })[]}
 */
const FIELDS = [
  ["step", "Whole units of", "/step"],
  ["timeLimitSeconds", "Time limit in seconds", "/stop/timeLimitSeconds"],
  ["method", "Method", "/algorithm/method"],
  ["alpha", "α", "/algorithm/alpha"],
  ["beta", "β", "/algorithm/beta"],
  ["eta", "η", "/algorithm/eta"],
  ["network", "Network", "/network/generate/type"],
  ["graphCount", "Graphs", "/network/generate/count"],
  ["dropProbability", "Link loss", "/network/dropProbability"],
  ["tolerance", "Tolerance", "/stop/tolerance"],
].map(([name, label, path]) => {
  const { choices, fallback, meaning } = parameters[name];
  // The fields that a method does not use are disabled, which says what the meaning's prefix does.
  return choices.length
    ? { name, label, path, options: name === "network" ? [...choices, LISTED] : choices }
    : { name, label, path, placeholder: fallback ?? undefined, hint: meaning.replace(/^.*: /, "") };
});

/**
 * Changes a job's method, dropping the parts that the new one would refuse.
 * @param {JobRequest} job
 * @param {string} method
 */
export function setMethod(job, method) {
  const old = job.algorithm ?? {};
  if ((old.method ?? METHODS[0]) === method) return;
  const { published, usesNetwork } = methods[method];
  // The guarded method sets its own step, and another method's η would only hold it back.
  const kept = [...uses(method).filter((name) => published || name !== "eta"), ...(published ? ["penalty"] : [])];
  job.algorithm = { method, ...Object.fromEntries(Object.entries(old).filter(([name]) => kept.includes(name))) };
  if (!usesNetwork) delete job.network;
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
 * The fields for how a job is solved. `onChange` gets a function that makes the user's change to a job.
 * @param {(change: (job: JobRequest) => void, refill: boolean) => void} onChange
 * @param {boolean} solverOnly leaves out the plain fields, and folds nothing away
 */
export function settingsForm(onChange, solverOnly) {
  const fields = Object.fromEntries(FIELDS.map((spec) => [spec.name, { ...spec, ...field(spec) }]));

  function enable() {
    const method = fields.method.input.value;
    for (const { name, input } of Object.values(fields)) {
      input.disabled = ![...PLAIN, "method", "tolerance", ...uses(method)].includes(name);
    }
    fields.graphCount.input.disabled ||= fields.network.input.value === LISTED;
    fields.eta.input.setAttribute(
      "placeholder",
      methods[method]?.published ? String(parameters.eta.fallback) : "automatic",
    );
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

  /** @param {boolean} plain */
  const elements = (plain) =>
    Object.values(fields)
      .filter(({ name }) => PLAIN.includes(name) === plain)
      .map(({ element }) => element);
  /** @type {string | null} */
  let chosenByService = fields.method.input.value;
  const solver = el("div", { class: "fields" }, elements(false));
  const advanced = solverOnly ? null : folded("Advanced: the method and its network", solver);

  return {
    element: advanced
      ? el("div", { class: "stack" }, el("div", { class: "fields two" }, elements(true)), advanced)
      : solver,

    /** @param {JobRequest} job */
    fill(job) {
      for (const { path, input, options } of Object.values(fields)) {
        const { parent, name } = reach(job, path, false);
        input.value = String(parent[name] ?? options?.[0] ?? "");
      }
      chosenByService = job.algorithm?.method ? null : fields.method.input.value;
      const listed = Boolean(job.network?.graphs?.length);
      for (const attribute of ["hidden", "disabled"])
        fields.network.input.lastElementChild?.toggleAttribute(attribute, !listed);
      if (listed) fields.network.input.value = LISTED;
      enable();
    },

    /**
     * Shows the method that the service would use, unless the user has chosen one.
     * @param {string} method
     */
    suggest(method) {
      if (fields.method.input.value !== chosenByService) return;
      chosenByService = fields.method.input.value = method;
      enable();
    },

    /** What differs from the defaults, as parameters of an import. */
    parameters() {
      const given = Object.values(fields).filter(
        ({ name, input, options }) =>
          !input.disabled && input.value !== (name === "method" ? chosenByService : (options?.[0] ?? "")),
      );
      return given.map(({ name, input }) => [name, input.value]);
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
      if (advanced?.querySelector(".fault")) advanced.open = true;
      return faults.filter((found) => !owner(found) || (solverOnly && PLAIN.includes(owner(found) ?? "")));
    },
  };
}
