package dev.allot.importer.cluster;

import static dev.allot.problem.Text.quote;

import dev.allot.problem.InvalidInputException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/** Counts a pod's CPU as the Kubernetes scheduler does, in millicores. */
final class PodRequests {
    private static final String REQUESTED = "/resources/requests/cpu";
    private static final String ALLOCATED = "/allocatedResources/cpu";

    private PodRequests() {}

    /**
     * While a pod is resized it holds the largest of what it asks for, what it was allocated and what is in force. What
     * it asks for does not count if the node can never grant it.
     */
    static double of(JsonNode pod) {
        JsonNode spec = pod.path("spec");
        JsonNode status = pod.path("status");
        boolean isInfeasible = status.path("resize").asString("").equals("Infeasible")
                || status.path("conditions")
                        .valueStream()
                        .anyMatch(
                                condition -> condition.path("type").asString("").equals("PodResizePending")
                                        && condition.path("reason").asString("").equals("Infeasible"));
        boolean isPodLevel = !spec.at(REQUESTED).isMissingNode();
        double asked = isPodLevel ? millicores(spec.at(REQUESTED)) : ofContainers(pod, true);
        double held;
        if (status.has("resources") && (isPodLevel || status.has("allocatedResources"))) {
            held = Math.max(millicores(status.at(REQUESTED)), millicores(status.at(ALLOCATED)));
        } else if (isPodLevel) {
            held = asked;
        } else {
            held = Math.max(
                    ofContainers(pod, !isInfeasible, ALLOCATED),
                    ofContainers(pod, !isInfeasible, REQUESTED, ALLOCATED));
        }
        return Math.max(isInfeasible ? 0 : asked, held) + millicores(spec.at("/overhead/cpu"));
    }

    /**
     * The containers and sidecars together, or the most that starting them takes.
     *
     * @param paths where a container's status may have its amount; the first that it has counts
     * @param orAsked whether a container with none of those counts with what it asks for
     */
    private static double ofContainers(JsonNode pod, boolean orAsked, String... paths) {
        Map<JsonNode, JsonNode> statuses = new HashMap<>();
        Stream.of("/status/initContainerStatuses", "/status/containerStatuses")
                .flatMap(list -> pod.at(list).valueStream())
                .forEach(status -> statuses.put(status.path("name"), status));
        ToDoubleFunction<JsonNode> amount = container -> Stream.of(paths)
                .map(statuses.getOrDefault(container.path("name"), MissingNode.getInstance())::at)
                .filter(quantity -> !quantity.isMissingNode())
                .mapToDouble(PodRequests::millicores)
                .findFirst()
                .orElseGet(() -> orAsked ? millicores(container.at(REQUESTED)) : 0);
        double sidecars = 0;
        double starting = 0;
        for (JsonNode container : pod.at("/spec/initContainers")) {
            double own = amount.applyAsDouble(container);
            starting = Math.max(starting, sidecars + own);
            sidecars += container.path("restartPolicy").asString("").equals("Always") ? own : 0;
        }
        return Math.max(
                starting,
                sidecars
                        + pod.at("/spec/containers")
                                .valueStream()
                                .mapToDouble(amount)
                                .sum());
    }

    /** Rounded up, and 0 if it is missing. */
    static double millicores(JsonNode quantity) {
        return quantity.isMissingNode()
                ? 0
                : Math.ceil(Quantities.read(quantity.asString(""))
                        .orElseThrow(() -> InvalidInputException.wrong(
                                "", "the CPU quantity " + quote(quantity.toString()) + " is not one such as 250m or 2"))
                        .scaleByPowerOfTen(3)
                        .doubleValue());
    }
}
