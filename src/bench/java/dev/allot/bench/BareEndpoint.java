package dev.allot.bench;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.Map;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** The least that a durable request can cost: one row, committed and written to H2's file, in the same server. */
@RestController
class BareEndpoint {
    private final JdbcTemplate jdbc;

    BareEndpoint(JdbcTemplate jdbc) {
        this.jdbc = jdbc;
        jdbc.execute(
                "create table if not exists bare (id bigint generated always as identity primary key, content bytea)");
    }

    @PostMapping("/bare")
    Map<String, Integer> store(HttpServletRequest request) throws IOException {
        int rows = jdbc.update("insert into bare (content) values (?)", (Object)
                request.getInputStream().readAllBytes());
        jdbc.execute("CHECKPOINT");
        return Map.of("rows", rows);
    }
}
