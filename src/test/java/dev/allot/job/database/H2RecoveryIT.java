package dev.allot.job.database;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Guards H2's version and the way it is flushed. Both faults that this looks for are rare, and the service takes too
 * long to start for the many deaths that they need, so a bare writer stands in for it.
 */
@Tag("slow")
class H2RecoveryIT {
    /** No more than the writer needs, since each jar delays each of its starts. */
    private static final String CLASS_PATH = Stream.of(
                    System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(entry -> !entry.endsWith(".jar") || entry.matches(".*(allot|h2-[\\d.]+)\\.jar"))
            .collect(Collectors.joining(File.pathSeparator));

    /** Prints the last row that it finds, writes and flushes more, prints the last of those, and dies on the spot. */
    public static final class Inserter {
        private Inserter() {}

        public static void main(String[] args) throws SQLException, InterruptedException {
            int rows = Integer.parseInt(args[1]);
            SplittableRandom random = new SplittableRandom(rows);
            Connection connection = DriverManager.getConnection("jdbc:h2:file:" + args[0]);
            Statement sql = connection.createStatement();
            sql.execute("create table if not exists written (id bigint primary key, content varchar)");
            ResultSet last = sql.executeQuery("select coalesce(max(id), 0) from written");
            last.next();
            long id = last.getLong(1);
            System.out.println(id);
            for (int row = 0; row < rows; row++) {
                sql.execute("insert into written values (" + ++id + ", repeat('x', "
                        + random.nextInt(Integer.parseInt(args[2])) + "))");
                Thread.sleep(random.nextInt(20));
                H2File.flush(connection);
            }
            System.out.println(id);
            Runtime.getRuntime().halt(0);
        }
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "while space is reused, RETENTION_TIME=100, 30, 30000",
        "while the background writer is at work, WRITE_DELAY=3, 1, 3000000"
    })
    void noFlushedRowIsLost(String when, String option, int fewestRows, int largestRow, @TempDir Path folder)
            throws IOException {
        long acknowledged = 0;
        for (int death = 0; death < 15; death++) {
            ProcessBuilder command = new ProcessBuilder(
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                    "-XX:TieredStopAtLevel=1",
                    "-XX:+UseSerialGC",
                    Inserter.class.getName(),
                    folder.resolve("db") + ";" + option,
                    Integer.toString(fewestRows + death),
                    Integer.toString(largestRow));
            command.environment().put("CLASSPATH", CLASS_PATH);
            Process writer =
                    command.redirectError(ProcessBuilder.Redirect.INHERIT).start();
            List<Long> rows =
                    writer.inputReader(UTF_8).lines().map(Long::valueOf).toList();
            writer.onExit().join();
            assertThat(rows)
                    .hasSize(2)
                    .first()
                    .as("the last row after death %d", death)
                    .isEqualTo(acknowledged);
            acknowledged = rows.get(1);
        }
    }
}
