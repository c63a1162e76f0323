/**
 * A job's agents as it states them, with the bounds that the service finds for the first period.
 * @param {JobRequest} request
 * @param {Outline} outline
 * @returns {Agent[]}
 */
export const agentsOf = (request, outline) =>
  (request.agents ?? []).map(({ id, cost = {}, parent }, i) => ({
    id,
    min: outline.agents[i].min ?? -Infinity,
    max: outline.agents[i].max ?? Infinity,
    cost,
    parent,
  }));
