import { columns, el } from "../base/dom.js";

import { commitment } from "./commitment.js";
import { difference } from "./difference.js";
import { grid } from "./grid.js";
import { gridMap } from "./grid-map.js";
import { meritOrder } from "./merit-order.js";
import { movement, resources } from "./resources.js";
import { schedule } from "./schedule.js";
import { servers } from "./servers.js";
import { setPoints } from "./set-points.js";
import { tenants } from "./tenants.js";

/**
 * The set-points, and the pictures that suit the job. It stays hidden until there is an answer.
 * @param {JobRequest} request
 * @param {Agent[]} agents
 * @param {Outline} outline
 * @param {Result | null} parent
 * @param {AbortSignal} signal
 */
export function answerView(request, agents, { kind, supply }, parent, signal) {
  const table = setPoints(agents, kind, request.totals != null);
  const pictures = [
    parent && difference(parent),
    request.resources && resources(request.resources),
    request.keepWithin != null && movement(request),
    request.agents?.some((agent) => agent.commitment) && commitment(request),
    request.totals && schedule(request, signal),
    gridMap(request, signal),
    request.grid && grid(request, signal),
    !request.totals &&
      !request.grid &&
      !request.resources &&
      !request.agents?.some((agent) => agent.commitment) &&
      (kind === "units" ? meritOrder(supply, signal) : { servers, tenants }[kind](agents, signal)),
  ].flatMap((picture) => picture || []);
  const element = el(
    "div",
    { class: "stack", hidden: true },
    table.element,
    columns(pictures.flatMap(({ cards }) => cards)),
  );
  return {
    element,
    /** @param {Result} result */
    show(result) {
      element.hidden = false;
      for (const picture of pictures) picture.show(result);
    },
    showShares: table.show,
  };
}
