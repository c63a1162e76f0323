package dev.allot.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The packaged jar in a process of its own, started outside the checkout's root. */
public final class AllotProcess implements AutoCloseable {
    private static final Pattern READY = Pattern.compile("Allot is ready: console at http://localhost:(\\d+)");

    private final Process process;
    private final Path log;

    public AllotProcess(Database database, String... settings) throws IOException {
        this(List.of(), database, settings);
    }

    public AllotProcess(List<String> jvmOptions, Database database, String... settings) throws IOException {
        this(
                jvmOptions,
                List.of("-jar", Path.of("target", "allot.jar").toAbsolutePath().toString()),
                database,
                settings);
    }

    /** {@code program} is what Java is to run. */
    public AllotProcess(List<String> jvmOptions, List<String> program, Database database, String... settings)
            throws IOException {
        Path folder = Files.createTempDirectory(Files.createDirectories(Path.of("target", "test-data")), "process");
        log = folder.resolve("log");
        List<String> command = Stream.of(
                        List.of(
                                Path.of(System.getProperty("java.home"), "bin", "java")
                                        .toString(),
                                "--add-modules",
                                "jdk.incubator.vector"),
                        quickStart(),
                        jvmOptions,
                        program,
                        List.of("--server.port=0"),
                        database.settings(),
                        List.of(settings))
                .flatMap(List::stream)
                .toList();
        process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    /** This JVM's options for a quick start, to hand on. Tests have them, and benchmarks do not. */
    public static List<String> quickStart() {
        return ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(option -> option.startsWith("-XX:TieredStopAtLevel") || option.equals("-XX:+UseSerialGC"))
                .toList();
    }

    /** Waits for the service to be ready. */
    public Client client() {
        await().atMost(Duration.ofMinutes(2)).until(() -> READY.matcher(log()).find() || !process.isAlive());
        return new Client(Integer.parseInt(READY.matcher(log())
                .results()
                .findFirst()
                .orElseThrow(() -> new AssertionError(log()))
                .group(1)));
    }

    public String log() {
        try {
            return new String(Files.readAllBytes(log), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public long pid() {
        return process.pid();
    }

    /** Sends SIGTERM. */
    public void terminate() {
        process.destroy();
    }

    public boolean exitsWithin(Duration time) throws InterruptedException {
        return process.waitFor(time.toMillis(), TimeUnit.MILLISECONDS);
    }

    public void signal(String name) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    /** As kill -9. */
    public void kill() {
        process.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        kill();
    }
}
