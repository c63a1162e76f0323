package dev.allot.importer.cluster;

import static dev.allot.problem.Text.quote;

import dev.allot.document.draft.AgentCollector;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Footprint;
import dev.allot.document.field.InputLimits;
import dev.allot.importer.file.Upload;
import dev.allot.importer.rows.JsonInput;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Notice;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Reads nodes and pods one at a time, and keeps only a few numbers for each node. */
final class KubernetesNodes {
    private static final Set<String> FIELDS = Set.of(
            "kind",
            "metadata",
            "name",
            "deletionTimestamp",
            "spec",
            "status",
            "unschedulable",
            "taints",
            "effect",
            "allocatable",
            "capacity",
            "cpu",
            "conditions",
            "type",
            "nodeName",
            "phase",
            "containers",
            "initContainers",
            "restartPolicy",
            "resources",
            "requests",
            "overhead",
            "containerStatuses",
            "initContainerStatuses",
            "allocatedResources",
            "continue",
            "reason",
            "resize",
            "apiVersion");

    private static final Set<String> BARRING_TAINTS = Set.of("NoSchedule", "NoExecute");
    private static final double MILLICORES = 1000;

    private record Node(double millicores, boolean takesWork, int line) {}

    private final InputLimits limits;
    private final Map<String, Node> nodes = new LinkedHashMap<>();
    private final Map<String, Double> requested = new HashMap<>();
    private long pods;
    private boolean hasQueues;
    private final boolean isYaml;

    private KubernetesNodes(InputLimits limits, boolean isYaml) {
        this.isYaml = isYaml;
        this.limits = limits;
    }

    static JobDraft read(Upload file, InputLimits limits) throws IOException {
        KubernetesNodes reader = new KubernetesNodes(limits, file.firstCharacter() != '{');
        JsonInput.read(file, reader::document);
        return reader.draft();
    }

    /** A list of objects, or one. */
    private void document(JsonInput input) {
        int line = input.line();
        ObjectNode own = JsonNodeFactory.instance.objectNode();
        if (!input.isAtObject()) {
            input.skip();
            return;
        }
        input.forEachField(name -> {
            if (name.equals("items") && input.isAtArray()) {
                own.putArray(name);
                input.forEachElement(() -> item(input.line(), input.take(FIELDS::contains)));
            } else if (FIELDS.contains(name)) {
                own.set(name, input.take(FIELDS::contains));
            } else {
                input.skip();
            }
        });
        if (!own.at("/metadata/continue").asString("").isEmpty()) {
            throw InvalidInputException.wrongOnLine(
                    line, "this is one page of a longer list; let kubectl fetch all of it");
        }
        // YAML has no closing bracket, but kubectl prints a list's kind after its items.
        if (isYaml
                && own.has("items")
                && own.has("apiVersion")
                && !own.path("kind").asString("").endsWith("List")) {
            throw InvalidInputException.wrongOnLine(
                    input.line(),
                    "this list is cut short: it lacks the line 'kind: List' that kubectl prints at the end, so pods may be missing. Send all of it");
        }
        item(line, own);
    }

    /** The API's own lists do not repeat the kind in their items. */
    private void item(int line, JsonNode item) {
        String kind = item.path("kind")
                .asString(
                        item.at("/spec/containers").isArray()
                                ? "Pod"
                                : item.at("/status/allocatable").isObject() ? "Node" : "");
        hasQueues |= kind.matches(".*Queue|Cohort|.*Quota");
        try {
            if (kind.equals("Node")) {
                node(line, item);
            } else if (kind.equals("Pod")) {
                pod(item);
            }
        } catch (InvalidInputException refusal) {
            throw refusal.kind() == InvalidInputException.Kind.WRONG
                    ? InvalidInputException.wrongOnLine(
                            line, quote(item.at("/metadata/name").asString("")) + ": " + refusal.getMessage())
                    : refusal;
        }
    }

    private void node(int line, JsonNode item) {
        String name = item.at("/metadata/name").asString("");
        limits.checkAgents(nodes.size() + 1L);
        limits.memory().accept(Footprint.ofName(name));
        boolean isReady = item.at("/status/conditions")
                .valueStream()
                .anyMatch(condition -> condition.path("type").asString("").equals("Ready")
                        && condition.path("status").asString("").equalsIgnoreCase("True"));
        boolean isBarred = item.at("/spec/unschedulable").asString("").equalsIgnoreCase("true")
                || !item.at("/metadata/deletionTimestamp").isMissingNode()
                || item.at("/spec/taints")
                        .valueStream()
                        .anyMatch(taint ->
                                BARRING_TAINTS.contains(taint.path("effect").asString("")));
        JsonNode allocatable = item.at("/status/allocatable/cpu");
        if (nodes.put(
                        name,
                        new Node(
                                PodRequests.millicores(
                                        allocatable.isMissingNode() ? item.at("/status/capacity/cpu") : allocatable),
                                isReady && !isBarred,
                                line))
                != null) {
            throw InvalidInputException.wrong("", "this node is listed twice; send each once");
        }
    }

    private void pod(JsonNode item) {
        pods++;
        String node = item.at("/spec/nodeName").asString("");
        if (!node.isEmpty()
                && !Set.of("Succeeded", "Failed")
                        .contains(item.at("/status/phase").asString(""))) {
            limits.memory().accept(requested.containsKey(node) ? 0 : Footprint.ofName(node));
            requested.merge(node, PodRequests.of(item), Double::sum);
        }
    }

    private JobDraft draft() {
        if (nodes.isEmpty() && hasQueues) {
            throw InvalidInputException.wrongOnLine(
                    1, "these are a scheduler's queues, which are not read; " + Inventory.QUEUES_AS_TABLE);
        }
        if (nodes.isEmpty()) {
            throw InvalidInputException.wrongOnLine(
                    1,
                    "this list has " + (pods > 0 ? "pods but " : "")
                            + "no nodes, so there are no capacities; send the output of kubectl get nodes,pods -A -o json");
        }
        JobDraft draft = new JobDraft();
        Inventory inventory = new Inventory(new AgentCollector(limits));
        Faults faults = new Faults();
        nodes.forEach((name, node) -> faults.attemptOnLine(node.line(), () -> {
            double load = requested.getOrDefault(name, 0.0) / MILLICORES;
            if (node.takesWork()) {
                inventory.add(name, node.millicores() / MILLICORES, load, 0, Double.NaN);
            } else {
                inventory.addUnavailable(name, node.millicores() / MILLICORES, load);
            }
        }));
        faults.throwIfAny();
        if (pods == 0) {
            draft.notices()
                    .add(
                            Notice.Code.LOAD_UNKNOWN.of(
                                    "The list has no pods, so every node counts as empty. Send the output of kubectl get nodes,pods -A -o json to count their requests."));
        }
        inventory.finish(draft);
        return draft;
    }
}
