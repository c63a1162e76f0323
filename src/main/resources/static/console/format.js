import { el } from "./dom.js";

const ENDINGS = {
  CONVERGED: "Converged",
  ITERATION_LIMIT: "Iteration limit",
  TIME_LIMIT: "Time limit",
  CANCELLED: "Cancelled",
  DIVERGED: "Diverged",
  ERROR: "Failed",
};

export const hasEnded = (job) => job.stopReason != null;

export const title = (job) => job.name || `Job ${job.id.slice(-8)}`;

export function status(job) {
  const words = ENDINGS[job.stopReason] ?? (job.status === "RUNNING" ? "Running" : "Queued");
  return el("span", { class: `status ${job.status} ${job.stopReason ?? ""}` }, words);
}

export function number(value, digits = 7) {
  if (value == null) return "–";
  if (!Number.isFinite(value)) return "none";
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-3 || size >= 1e12)) return small(value);
  return value.toLocaleString("en", { maximumSignificantDigits: digits });
}

export const count = (value) => value.toLocaleString("en");

export const small = (value) => (value == null ? "–" : value === 0 ? "0" : value.toExponential(1));

export function age(time) {
  const seconds = Math.max(0, (Date.now() - Date.parse(time)) / 1000);
  const [length, unit] = [[86400, "d"], [3600, "h"], [60, "min"]].find(([length]) => seconds >= length) ?? [1, "s"];
  return `${Math.floor(seconds / length)}\u00a0${unit}`;
}
