import { askForKey, currentKey } from "./key.js";

const JOBS = "api/v1/jobs";
const RETRY_MILLIS = 1000;

/** The service's problem document, or the lack of any answer (status 0). */
export class Refusal extends Error {
  constructor(status, problem) {
    super(problem.detail ?? `The service answered ${status}`);
    this.status = status;
    this.faults = problem.errors ?? [{ detail: this.message }];
  }
}

export async function request(path, options = {}) {
  for (;;) {
    const key = currentKey();
    const headers = { ...options.headers, ...(key && { Authorization: `Bearer ${key}` }) };
    const response = await fetch(JOBS + path, { ...options, headers }).catch((error) => {
      throw error.name === "AbortError" ? error : new Refusal(0, { detail: "The service cannot be reached" });
    });
    if (response.ok) return response;
    if (response.status !== 401 || (key === currentKey() && !(await askForKey()))) {
      throw new Refusal(response.status, await response.json().catch(() => ({})));
    }
  }
}

export const get = async (path, signal) => (await request(path, { signal })).json();

export async function post(path, body, parameters = {}) {
  const query = new URLSearchParams({ vectors: false, ...parameters });
  return (await request(`${path}?${query}`, { method: "POST", body })).json();
}

export const remove = (id) => request(`/${id}`, { method: "DELETE" });

/** Calls `step` again and again until it gives true or the page is left, sitting out faults that pass. */
export async function repeat(signal, step, onTrouble) {
  while (!signal.aborted) {
    try {
      if (await step()) return;
    } catch (error) {
      // A connection that breaks in the middle of an answer shows as a TypeError.
      if (!(error instanceof TypeError || error.status === 0 || error.status === 429 || error.status >= 500)) throw error;
      onTrouble(error instanceof Refusal ? error.message : "The connection broke");
    }
    await new Promise((resolve) => setTimeout(resolve, RETRY_MILLIS));
  }
}

/** Reads a job's events to the end, with fetch because EventSource cannot send a key. */
export function stream(id, { vectors, signal, onEvent, onTrouble }) {
  const headers = {};
  const read = async () => {
    const response = await request(`/${id}/events?vectors=${vectors}`, { headers, signal });
    if (response.status === 204) return true;
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let pending = "";
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const blocks = (pending + chunk.value).split("\n\n");
      pending = blocks.pop();
      for (const block of blocks) {
        const fields = Object.fromEntries(block.split("\n").map((line) => line.split(/: ?(.*)/s, 2)));
        if (!fields.event) continue;
        headers["Last-Event-ID"] = fields.id;
        onEvent(fields.event, JSON.parse(fields.data));
        if (fields.event === "done") return true;
      }
    }
    return false;
  };
  return repeat(signal, read, onTrouble);
}
