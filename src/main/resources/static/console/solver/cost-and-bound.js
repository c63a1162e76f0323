import { ITERATIONS, LINEAR, lineChart } from "../base/chart.js";
import { card, muted } from "../base/dom.js";

/**
 * The best plan's cost and the lower bound, as they close in on the optimum.
 * @param {AbortSignal} signal
 */
export function costAndBound(signal) {
  const lines = [{ label: "Cost" }, { label: "Lower bound" }];
  const chart = lineChart({
    description: "Cost and bound by iteration",
    xLabel: "Iteration",
    x: ITERATIONS,
    y: LINEAR,
    lines,
    signal,
  });
  return {
    element: card("Cost and bound", chart.element, muted("The optimum is between the two.")),
    /** @param {Snapshot[]} snapshots */
    draw: (snapshots) =>
      chart.draw(
        snapshots.map(({ iteration }) => iteration),
        [snapshots.map(({ cost }) => cost), snapshots.map(({ lowerBound }) => lowerBound)],
      ),
    point: chart.point,
  };
}
