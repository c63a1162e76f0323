package dev.allot.released;

import static org.assertj.core.api.Assertions.assertThat;

import dev.allot.testing.Client;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class ReleasedApiTest {
    private static final Set<String> WORDING = Set.of("description", "summary", "example", "examples");

    /** Clients read these, so what they required must stay. In all others, clients write, and nothing more may be required. */
    private static final Pattern ANSWER = Pattern.compile(
            "/components/schemas/(Job|Preview|JobPage|Snapshot|SnapshotPage|Result|Share|Problem|Fault|Notice|Site|SitePage|Mesh|MeshSite|MeshNotice)");

    private final JsonNode current = Client.JSON.readTree(Path.of("openapi", "allot.json"));

    private static JsonNode released(String release) {
        return Client.JSON.readTree(Path.of("openapi", "released", release + ".json"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"v1", "v2"})
    void theDocumentOnlyGrows(String release) {
        assertThat(losses(current, released(release), "")).isEmpty();
    }

    @Test
    void theComparisonSeesALostFieldAndANewDuty() {
        ((ObjectNode) current.at("/components/schemas/Job/properties")).remove("total");
        ((ObjectNode) current.at("/components/schemas/Stop"))
                .putArray("required")
                .add("tolerance");
        assertThat(losses(current, released("v1"), ""))
                .containsExactlyInAnyOrder(
                        "/components/schemas/Job/properties/total", "/components/schemas/Stop/required");
    }

    private static Stream<String> losses(JsonNode now, JsonNode then, String place) {
        if (then.has("$ref") && now.has("oneOf")) {
            // An answer that was always there may be null for new kinds of job.
            return losses(now.get("oneOf").get(0), then, place);
        }
        if (then.isArray()) {
            return then.valueStream()
                    .filter(old -> now.valueStream()
                            .noneMatch(
                                    item -> losses(item, old, place).findAny().isEmpty()))
                    .map(old -> place + " " + old);
        }
        if (!then.isObject() || !now.isObject()) {
            return now.equals(then) ? Stream.of() : Stream.of(place);
        }
        JsonNode needed = now.path("required");
        JsonNode neededThen = then.path("required");
        boolean keepsDuties = ANSWER.matcher(place).matches()
                ? names(needed).containsAll(names(neededThen))
                : names(neededThen).containsAll(names(needed))
                        && (!needed.asBoolean(false) || neededThen.asBoolean(false));
        return Stream.concat(
                keepsDuties ? Stream.of() : Stream.of(place + "/required"),
                then.propertyStream()
                        .filter(field -> place.endsWith("/properties")
                                || !(WORDING.contains(field.getKey())
                                        || field.getKey().equals("required")))
                        .flatMap(field ->
                                losses(now.path(field.getKey()), field.getValue(), place + "/" + field.getKey())));
    }

    private static List<String> names(JsonNode list) {
        return list.valueStream().map(JsonNode::asString).toList();
    }
}
