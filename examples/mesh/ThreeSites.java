import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Starts three sites, changes a price, cuts a link, and prints what their set-points really supply. Run it from the project's root:
 *
 * <pre>java examples/mesh/ThreeSites.java</pre>
 *
 * With three URLs it uses those sites instead and cuts no link. The API key is then in the variable KEY.
 */
public class ThreeSites {
    private static final List<String> NAMES = List.of("north", "south", "east");
    private static final Path JAR = Path.of("target", "allot.jar");
    private static final double DEMAND = 550;
    private static final long PATIENCE_MILLIS = 120_000;
    private static final HttpClient HTTP = HttpClient.newHttpClient();
    private static final List<Process> STARTED = new ArrayList<>();

    /** While this is set, the relay between east and north carries nothing. */
    private static volatile boolean isCut;

    private record Snapshot(Instant time, String site, double share) {}

    public static void main(String[] args) throws Exception {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> STARTED.forEach(Process::destroy)));
        List<String> urls = args.length > 0 ? List.of(args) : start();
        for (String url : urls) {
            await(url + "/api/v1/mesh", mesh -> NAMES.stream().allMatch(mesh::contains));
        }
        for (int k = 0; k < NAMES.size(); k++) {
            put(urls.get(k), job(NAMES.get(k)));
        }
        awaitOptimum(urls);
        System.out.println("The sites have met, and share a demand of 550. Trades may leave it short by 5%, or 27.5.");

        System.out.println("\nHydro in the north gets dearer.");
        Instant since = Instant.now();
        put(urls.get(0), job("north").replace("\"b\": 8", "\"b\": 30"));
        awaitOptimum(urls);
        printSupply(urls, since);

        if (!STARTED.isEmpty()) {
            System.out.println("\nHydro gets cheap again, and the link to the east is cut in mid-trade.");
            since = Instant.now();
            String east = urls.get(2) + "/api/v1/site";
            String sequence = field(get(east), "sequence");
            put(urls.get(0), job("north"));
            await(east, site -> !field(site, "sequence").equals(sequence));
            isCut = true;
            await(east, site -> site.contains("cut-off"));
            printSupply(urls, since);

            System.out.println("\nThe east says that it is cut off. The link heals.");
            since = Instant.now();
            isCut = false;
            awaitOptimum(urls);
            printSupply(urls, since);
        }
        if (!STARTED.isEmpty() && System.console() != null) {
            System.console().readLine("See %s/#/mesh, and press Enter to stop the sites.", urls.get(0));
        }
    }

    private static List<String> start() throws IOException, InterruptedException {
        String wrapper = System.getProperty("os.name").startsWith("Windows") ? "mvnw.cmd" : "./mvnw";
        if (!Files.exists(JAR)
                && new ProcessBuilder(wrapper, "--quiet", "-Dmaven.test.skip", "package")
                                .inheritIO()
                                .start()
                                .waitFor()
                        != 0) {
            throw new IOException("The jar could not be built");
        }
        Path folder = Files.createTempDirectory(JAR.getParent(), "sites").toAbsolutePath();
        System.out.println("Starting three sites, with their data and logs in " + folder);
        List<String> addresses = freeAddresses(2 * NAMES.size() + 1);
        List<String> binds = addresses.subList(NAMES.size(), 2 * NAMES.size());
        // South dials north, and east dials north through a relay. Nobody listens at the address that they announce,
        // so they find no way around the relay.
        List<String> peers = List.of("", binds.get(0), relayTo(binds.get(0)));
        for (int k = 0; k < NAMES.size(); k++) {
            STARTED.add(new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "-XX:TieredStopAtLevel=1",
                            "-jar",
                            JAR.toString(),
                            "--server.port=" + addresses.get(k).split(":")[1],
                            "--allot.data-dir=" + folder.resolve(NAMES.get(k)),
                            "--allot.site.name=" + NAMES.get(k),
                            "--allot.site.bind=" + binds.get(k),
                            "--allot.site.advertise=" + addresses.get(addresses.size() - 1),
                            "--allot.site.peers=" + peers.get(k))
                    .redirectErrorStream(true)
                    .redirectOutput(folder.resolve(NAMES.get(k) + ".log").toFile())
                    .start());
        }
        return addresses.stream()
                .limit(NAMES.size())
                .map(address -> "http://" + address)
                .toList();
    }

    /** Each port is held until all are found, so that they differ. */
    private static List<String> freeAddresses(int count) throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
            List<String> addresses = count > 1 ? freeAddresses(count - 1) : new ArrayList<>();
            addresses.add("127.0.0.1:" + socket.getLocalPort());
            return addresses;
        }
    }

    private static String relayTo(String target) throws IOException {
        InetAddress loopback = InetAddress.getByName("127.0.0.1");
        ServerSocket relay = new ServerSocket(0, 10, loopback);
        inBackground(() -> {
            while (true) {
                Socket from = relay.accept();
                inBackground(() -> {
                    try (from;
                            Socket to = new Socket(loopback, Integer.parseInt(target.split(":")[1]))) {
                        inBackground(() -> carry(to, from));
                        return carry(from, to);
                    }
                });
            }
        });
        return "127.0.0.1:" + relay.getLocalPort();
    }

    private static Void carry(Socket from, Socket to) throws IOException {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            byte[] bytes = new byte[8192];
            for (int count; (count = from.getInputStream().read(bytes)) >= 0 && !isCut; ) {
                to.getOutputStream().write(bytes, 0, count);
            }
            return null;
        }
    }

    private static void inBackground(Callable<Void> work) {
        Thread thread = new Thread(new FutureTask<>(work));
        thread.setDaemon(true);
        thread.start();
    }

    private static String get(String url) throws IOException, InterruptedException {
        return send(HttpRequest.newBuilder(URI.create(url)));
    }

    private static String job(String name) throws IOException {
        return Files.readString(Path.of("examples", "mesh", name + ".json"));
    }

    private static void put(String url, String job) throws IOException, InterruptedException {
        send(HttpRequest.newBuilder(URI.create(url + "/api/v1/site")).PUT(HttpRequest.BodyPublishers.ofString(job)));
    }

    private static String send(HttpRequest.Builder request) throws IOException, InterruptedException {
        if (System.getenv("KEY") != null) {
            request.header("Authorization", "Bearer " + System.getenv("KEY"));
        }
        HttpResponse<String> answer = HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
        if (answer.statusCode() != 200) {
            throw new IllegalStateException(answer.body());
        }
        return answer.body();
    }

    private static void await(String url, Predicate<String> isDone) throws InterruptedException {
        for (long end = System.currentTimeMillis() + PATIENCE_MILLIS;
                System.currentTimeMillis() < end && STARTED.stream().allMatch(Process::isAlive); ) {
            try {
                if (isDone.test(get(url))) {
                    return;
                }
                Thread.sleep(20);
            } catch (IOException stillStarting) {
                Thread.sleep(500);
            }
        }
        throw new IllegalStateException("The site at " + url + " did not get there; see the logs");
    }

    private static void awaitOptimum(List<String> urls) throws InterruptedException {
        for (String url : urls) {
            await(
                    url + "/api/v1/mesh",
                    mesh -> field(mesh, "converged").equals("true")
                            && Double.parseDouble(field(mesh, "total")) == DEMAND);
        }
    }

    /** Replays every set-point that the sites have stored, so that no moment is missed. */
    private static void printSupply(List<String> urls, Instant since) throws IOException, InterruptedException {
        List<Snapshot> history = new ArrayList<>();
        for (String url : urls) {
            for (String next = "/api/v1/site/snapshots?vectors=false"; !next.equals("null"); ) {
                String page = get(url + next);
                Pattern.compile("\\{\"name\"[^}]*}")
                        .matcher(page)
                        .results()
                        .map(MatchResult::group)
                        .forEach(item -> history.add(new Snapshot(
                                Instant.parse(field(item, "createdAt")),
                                field(item, "name"),
                                Double.parseDouble(field(item, "share")))));
                next = field(page, "next");
            }
        }
        history.sort(Comparator.comparing(Snapshot::time));
        Map<String, Double> shares = new HashMap<>();
        DoubleSummaryStatistics supply = new DoubleSummaryStatistics();
        for (Snapshot snapshot : history) {
            shares.put(snapshot.site(), snapshot.share());
            if (snapshot.time().isAfter(since)) {
                supply.accept(
                        shares.values().stream().mapToDouble(share -> share).sum());
            }
        }
        NAMES.forEach(name -> System.out.printf(Locale.ROOT, "  %s %.1f", name, shares.get(name)));
        System.out.println(
                supply.getCount() == 0
                        ? ""
                        : String.format(
                                Locale.ROOT,
                                "%n  over %d changes of set-points, the supply stayed between %.1f and %.1f",
                                supply.getCount(),
                                supply.getMin(),
                                supply.getMax()));
    }

    /** The first value of that name. A real client would use a JSON library. */
    private static String field(String json, String name) {
        return Pattern.compile("\"" + name + "\":\"?([^,}\"]*)")
                .matcher(json)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }
}
