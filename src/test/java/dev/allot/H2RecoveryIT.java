package dev.allot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Guards the choice of H2's version. The service takes too long to start for the many kills that it needs to show
 * whether H2 finds its newest commit in a file whose space is being reused, so a bare writer stands in for it.
 */
class H2RecoveryIT {
    private static final int KILLS = 25;

    /** Prints the last row that it finds, then each row that it has committed and checkpointed. */
    public static final class Inserter {
        private Inserter() {}

        public static void main(String[] args) throws SQLException, InterruptedException {
            SplittableRandom random = new SplittableRandom(Long.parseLong(args[1]));
            try (Connection connection =
                            DriverManager.getConnection("jdbc:h2:file:" + args[0] + ";RETENTION_TIME=100");
                    Statement sql = connection.createStatement()) {
                sql.execute("create table if not exists written (id bigint primary key, content varchar)");
                ResultSet last = sql.executeQuery("select coalesce(max(id), 0) from written");
                last.next();
                long first = last.getLong(1);
                for (long id = first; id < first + 10_000; id++) {
                    System.out.println(id);
                    Thread.sleep(random.nextInt(20));
                    sql.execute("insert into written values (" + (id + 1) + ", repeat('x', " + random.nextInt(30_000)
                            + "))");
                    sql.execute("CHECKPOINT");
                }
            }
        }
    }

    @Test
    void noCheckpointedRowIsLost(@TempDir Path folder) throws IOException {
        long acknowledged = 0;
        for (int kill = 0; kill < KILLS; kill++) {
            ProcessBuilder command = new ProcessBuilder(
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                    Inserter.class.getName(),
                    folder.resolve("db").toString(),
                    Integer.toString(kill));
            command.environment().put("CLASSPATH", System.getProperty("java.class.path"));
            Process writer =
                    command.redirectError(ProcessBuilder.Redirect.INHERIT).start();
            try {
                BufferedReader rows = writer.inputReader(UTF_8);
                assertThat(Long.parseLong(rows.readLine()))
                        .as("the last row after kill %d", kill)
                        .isGreaterThanOrEqualTo(acknowledged);
                acknowledged =
                        Long.parseLong(rows.lines().skip(30 + kill).findFirst().orElseThrow());
            } finally {
                writer.destroyForcibly().onExit().join();
            }
        }
    }
}
