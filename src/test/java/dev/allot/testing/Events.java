package dev.allot.testing;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import okhttp3.sse.EventSource;
import okhttp3.sse.EventSourceListener;
import okhttp3.sse.EventSources;
import tools.jackson.databind.JsonNode;

/** A job's stream, read by an independent SSE client. */
public final class Events extends EventSourceListener implements AutoCloseable {
    public record Event(String id, String type, JsonNode data) {}

    private final List<Event> received = Collections.synchronizedList(new ArrayList<>());
    private final OkHttpClient http =
            new OkHttpClient.Builder().readTimeout(Duration.ofMinutes(1)).build();
    private final EventSource source;
    private volatile boolean over;

    public Events(Client client, String path) {
        Request request = new Request.Builder()
                .url(client.url() + path + "/events")
                .headers(okhttp3.Headers.of(client.headers().toArray(String[]::new)))
                .build();
        source = EventSources.createFactory(http).newEventSource(request, this);
    }

    /** The whole stream. */
    public static List<Event> of(Client client, String path) {
        try (Events events = new Events(client, path)) {
            return events.untilOver();
        }
    }

    /** The data of the snapshot events. */
    public static List<JsonNode> snapshots(List<Event> events) {
        return events.stream()
                .filter(event -> event.type().equals("snapshot"))
                .map(Event::data)
                .toList();
    }

    @Override
    public void onEvent(EventSource from, String id, String type, String data) {
        received.add(new Event(id, type, Client.JSON.readTree(data)));
    }

    @Override
    public void onClosed(EventSource from) {
        over = true;
    }

    @Override
    public void onFailure(EventSource from, Throwable failure, Response response) {
        over = true;
    }

    public List<Event> atLeast(int count) {
        await().atMost(Duration.ofSeconds(60)).until(() -> received.size() >= count);
        return new ArrayList<>(received);
    }

    public List<Event> untilOver() {
        await().pollInterval(Duration.ofMillis(5))
                .atMost(Duration.ofSeconds(90))
                .until(() -> over);
        return new ArrayList<>(received);
    }

    @Override
    public void close() {
        source.cancel();
        http.dispatcher().executorService().shutdown();
    }
}
