package dev.allot.released;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.allot.testing.Allot;
import dev.allot.testing.Client;
import dev.allot.testing.Database;
import dev.allot.testing.Jobs;
import dev.allot.testing.SharedCases;
import dev.allot.testing.Sites;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Opens the H2 files that each release wrote, and holds the answers against those that it gave. */
class ReleasedDataTest {
    private static InputStream released(String file) throws IOException {
        return new GZIPInputStream(new ByteArrayInputStream(SharedCases.bytes("../released/" + file + ".gz")));
    }

    private static Database database(String file) throws IOException {
        Database database = Database.h2();
        Files.createDirectories(database.h2File().getParent());
        Files.copy(released(file), database.h2File());
        return database;
    }

    @ParameterizedTest
    @ValueSource(strings = {"v1", "v2"})
    void everyAnswerOnlyGrowsAndTheUnfinishedJobGoesOn(String release) throws IOException {
        JsonNode then = Client.JSON.readTree(released(release + "/answers.json"));
        Database database = database(release + "/allot.mv.db");
        ((ObjectNode) then.get("answers")).remove(List.of(Sites.SITE, Sites.SITE + "/snapshots"));
        long stored = JdbcClient.create(database.dataSource())
                .sql("select last_sequence from job where id = ?")
                .param(UUID.fromString(then.get("unfinished").asString()))
                .query(Long.class)
                .single();

        try (Allot allot = new Allot(database)) {
            Client client = allot.client();
            assertThat(then.get("answers").properties()).isNotEmpty().allSatisfy(answer -> {
                Client.Answer now = client.get(answer.getKey());
                if (answer.getValue().isString()) {
                    assertThat(now.text().lines().toList())
                            .zipSatisfy(
                                    answer.getValue().asString().lines().toList(),
                                    (line, old) -> assertThat(line + ",").startsWith(old + ","));
                } else {
                    assertHolds(now.expect(200), answer.getValue(), answer.getKey());
                }
            });

            for (Map.Entry<String, JsonNode> key : then.path("keys").properties()) {
                Client.Answer retry = client.with("Idempotency-Key", key.getKey())
                        .post(Client.JOBS, key.getValue().get("request").toString());
                assertThat(retry.json().get("id"))
                        .as(retry.text())
                        .isEqualTo(key.getValue().get("id"));
            }

            String unfinished = Client.JOBS + "/" + then.get("unfinished").asString();
            client.awaitSequence(unfinished, stored + 1);
            client.post(unfinished + "/cancel", "").expect(200);
            client.checkedSnapshots(unfinished);
        }
    }

    @Test
    void theSitesOfVersionTwoGoOnTrading() throws IOException {
        JsonNode then = Client.JSON.readTree(released("v2/answers.json"));
        String address = Sites.freeAddress();
        try (Allot north = new Allot(database("v2/allot.mv.db"), Sites.settings("north", address, List.of()))) {
            Client client = north.client();
            client.post(Client.JOBS + "/" + then.get("unfinished").asString() + "/cancel", "")
                    .expect(200);
            JsonNode history =
                    then.get("answers").get(Sites.SITE + "/snapshots").get("items");
            List<JsonNode> stored = client.items(Sites.SITE + "/snapshots");
            assertThat(stored).hasSize(history.size() + 1);
            IntStream.range(0, history.size())
                    .forEach(k -> assertHolds(stored.get(k), history.get(k), "snapshot " + k));
            // A restart stores the same set-points as a new snapshot.
            ObjectNode site = (ObjectNode) then.get("answers").get(Sites.SITE);
            assertHolds(client.get(Sites.SITE).expect(200), site.without(List.of("sequence", "createdAt")), Sites.SITE);

            try (Allot south = new Allot(
                    database("v2/south.mv.db"), Sites.settings("south", Sites.freeAddress(), List.of(address)))) {
                Sites.awaitView(south.client(), mesh -> Sites.hasConverged(mesh, 2, 350));
                assertThat(south.client().get(Sites.SITE).json().get("share").asDouble())
                        .isEqualTo(50);
                client.put(Sites.SITE, Jobs.example("mesh/north.json").replace("100", "200"))
                        .expect(200);
                Sites.awaitView(south.client(), mesh -> Sites.hasConverged(mesh, 2, 450));
                assertThat(south.client().get(Sites.SITE).json().get("share").asDouble())
                        .isCloseTo(120, within(1e-3));
            }
        }
    }

    private static void assertHolds(JsonNode now, JsonNode then, String place) {
        if (then.isObject()) {
            then.properties()
                    .forEach(field ->
                            assertHolds(now.path(field.getKey()), field.getValue(), place + "/" + field.getKey()));
        } else if (then.isArray()) {
            assertThat(now.size()).as(place).isEqualTo(then.size());
            IntStream.range(0, then.size()).forEach(k -> assertHolds(now.get(k), then.get(k), place + "/" + k));
        } else {
            assertThat(now).as(place).isEqualTo(then);
        }
    }
}
