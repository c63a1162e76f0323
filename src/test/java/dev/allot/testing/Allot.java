package dev.allot.testing;

import dev.allot.AllotApplication;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** The whole service in this JVM, on a real port. */
public final class Allot implements AutoCloseable {
    private static Allot shared;

    private final ConfigurableApplicationContext context;

    public Allot(Database database, String... settings) {
        context = SpringApplication.run(
                AllotApplication.class,
                Stream.of(
                                List.of("--server.port=0", "--allot.example-on-start=false"),
                                database.settings(),
                                List.of(settings))
                        .flatMap(List::stream)
                        .toArray(String[]::new));
    }

    /** One service with the default settings, for the tests that need no others. */
    public static synchronized Allot shared() {
        if (shared == null) {
            shared = new Allot(Database.h2());
        }
        return shared;
    }

    public int port() {
        return context.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
    }

    public Client client() {
        return new Client(port());
    }

    public <T> T bean(Class<T> type) {
        return context.getBean(type);
    }

    @Override
    public void close() {
        context.close();
    }
}
