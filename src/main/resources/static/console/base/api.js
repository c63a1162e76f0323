import { askForKey, currentKey } from "./key.js";
import { Refusal } from "./refusal.js";

const ROOT = "api/v1";
const RETRY_MILLIS = 1000;

/**
 * @param {string} path
 * @param {RequestInit} [options]
 */
export async function call(path, options = {}) {
  for (;;) {
    const key = currentKey();
    const headers = { ...options.headers, ...(key && { Authorization: `Bearer ${key}` }) };
    const response = await fetch(ROOT + path, { ...options, headers }).catch((error) => {
      throw error.name === "AbortError" ? error : new Refusal(0, { detail: "The service cannot be reached" });
    });
    if (response.ok) return response;
    if (response.status !== 401 || (key === currentKey() && !(await askForKey()))) {
      throw new Refusal(response.status, await response.json().catch(() => ({})));
    }
  }
}

/** @type {(path: string, options?: RequestInit) => Promise<Response>} */
export const request = (path, options) => call(`/jobs${path}`, options);

/**
 * @param {string} path
 * @param {AbortSignal} signal
 */
const get = async (path, signal) => (await request(path, { signal })).json();

/** @type {(id: string, signal: AbortSignal) => Promise<Job>} */
export const getJob = (id, signal) => get(`/${id}?vectors=false`, signal);

/** @type {(id: string, signal: AbortSignal) => Promise<JobRequest>} */
export const getRequest = (id, signal) => get(`/${id}/request`, signal);

/** @type {(id: string, signal: AbortSignal) => Promise<Outline>} */
export const getOutline = (id, signal) => get(`/${id}/outline`, signal);

/** @type {(id: string, signal: AbortSignal) => Promise<Result>} */
export const getResult = (id, signal) => get(`/${id}/result?format=json`, signal);

/** @type {(query: string, signal: AbortSignal) => Promise<{ items: Job[], next: string | null }>} */
export const listJobs = get;

/** @type {(id: string, sequence: string, vectors: boolean, signal: AbortSignal) => Promise<Snapshot>} */
export const getSnapshot = (id, sequence, vectors, signal) =>
  get(`/${id}/snapshots/${sequence}?vectors=${vectors}`, signal);

/** @type {(id: string, from: number, signal: AbortSignal) => Promise<Snapshot[]>} */
export const listFigures = async (id, from, signal) =>
  (await get(`/${id}/snapshots?vectors=false&limit=1000&from=${from}`, signal)).items;

/**
 * @param {string} path
 * @param {BodyInit} [body]
 * @param {string[][]} [parameters]
 * @returns {Promise<Job>}
 */
export async function post(path, body, parameters = []) {
  const query = new URLSearchParams([["vectors", "false"], ...parameters]);
  return (await request(`${path}?${query}`, { method: "POST", body })).json();
}

/** @type {(body: BodyInit, parameters: string[][], signal: AbortSignal) => Promise<{ reading: Reading, warnings: string[], method: string }>} */
export const preview = async (body, parameters, signal) =>
  (await request(`/import/preview?${new URLSearchParams(parameters)}`, { method: "POST", body, signal })).json();

/** @param {string} id */
export const remove = (id) => request(`/${id}`, { method: "DELETE" });

/**
 * Calls `step` again and again until it gives true or the page is left, sitting out faults that pass.
 * @param {AbortSignal} signal
 * @param {() => Promise<unknown>} step
 * @param {(reason: string) => void} onTrouble
 */
export async function repeat(signal, step, onTrouble) {
  while (!signal.aborted) {
    try {
      if (await step()) return;
    } catch (error) {
      // A connection that breaks in the middle of an answer shows as a TypeError.
      const passing = error instanceof Refusal && (error.status === 0 || error.status === 429 || error.status >= 500);
      if (!passing && !(error instanceof TypeError)) throw error;
      onTrouble(error instanceof Refusal ? error.message : "The connection broke");
    }
    await new Promise((resolve) => setTimeout(resolve, RETRY_MILLIS));
  }
}

/**
 * Reads a job's events to the end, with fetch because EventSource cannot send a key.
 * @param {string} id
 * @param {object} reader
 * @param {boolean} reader.vectors
 * @param {AbortSignal} reader.signal
 * @param {(snapshot: Snapshot) => void} reader.onSnapshot
 * @param {(job: Job) => void} reader.onDone
 * @param {(reason: string) => void} reader.onTrouble
 */
export function stream(id, { vectors, signal, onSnapshot, onDone, onTrouble }) {
  /** @type {Record<string, string>} */
  const headers = {};
  const read = async () => {
    const response = await request(`/${id}/events?vectors=${vectors}`, { headers, signal });
    if (response.status === 204 || !response.body) return true;
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let pending = "";
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const blocks = (pending + chunk.value).split("\n\n");
      pending = blocks.pop() ?? "";
      for (const block of blocks) {
        const fields = Object.fromEntries(block.split("\n").map((line) => line.split(/: ?(.*)/s, 2)));
        if (!fields.event) continue;
        headers["Last-Event-ID"] = fields.id;
        (fields.event === "done" ? onDone : onSnapshot)(JSON.parse(fields.data));
        if (fields.event === "done") return true;
      }
    }
    return false;
  };
  return repeat(signal, read, onTrouble);
}
