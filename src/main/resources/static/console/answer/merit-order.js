import { LINEAR, lineChart } from "../base/chart.js";
import { card, muted } from "../base/dom.js";
import { number } from "../base/format.js";

/**
 * The supply from the cheapest unit to the dearest, with the demand and the price.
 * @param {Outline["supply"]} supply
 * @param {AbortSignal} signal
 * @returns {Picture}
 */
export function meritOrder(supply, signal) {
  let price = 0;
  /** @type {Scale} */
  const y = {
    ...LINEAR,
    // A few very dear units must not flatten the rest.
    range(low, high) {
      const bottom = Math.min(0, low ?? 0);
      const top = price > bottom ? Math.min(high ?? 0, price + 3 * (price - bottom)) : (high ?? 0);
      return [bottom, top + (top - bottom || 1) / 10];
    },
  };
  const chart = lineChart({
    description: "Merit order",
    xLabel: "Supply, cheapest first",
    x: LINEAR,
    y,
    lines: [{ label: "Marginal cost" }],
    signal,
  });
  const words = muted();
  return {
    cards: [card("Merit order", chart.element, words)],
    show(result) {
      price = result.price;
      const [demand, level] = [number(result.placed), number(price, 6)];
      chart.draw(
        supply.map((level) => level.amount),
        [supply.map((level) => level.price)],
        {
          x: { value: result.placed, label: `Demand ${demand}` },
          y: { value: price, label: `Price ${level}` },
        },
      );
      words.textContent = `The demand of ${demand} meets the supply at a price of ${level}.`;
    },
  };
}
