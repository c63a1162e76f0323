package dev.allot.api.startup;

import dev.allot.api.settings.ServiceSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.availability.ApplicationAvailability;
import org.springframework.boot.availability.ReadinessState;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Component;

/**
 * Keeps a file fresh while the service is ready, for health checks that know nothing of its port, path or TLS. Its last
 * line is the process id, since a killed process cannot remove it.
 */
@Component
class ReadyFile {
    private static final Logger LOG = LoggerFactory.getLogger(ReadyFile.class);

    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(new CustomizableThreadFactory("allot-ready-"));
    private final @Nullable String file;
    private final ApplicationAvailability availability;
    private final HealthIndicator database;

    ReadyFile(
            ServiceSettings settings,
            ApplicationAvailability availability,
            @Qualifier("dbHealthIndicator") HealthIndicator database) {
        file = settings.readyFile();
        this.availability = availability;
        this.database = database;
        // An earlier process may have left it, and in a container had the same id.
        remove();
    }

    @EventListener(ApplicationReadyEvent.class)
    @SuppressWarnings("FutureReturnValueIgnored") // A touch logs its own failure.
    void start() {
        if (file != null && !file.isBlank()) {
            Path path = Path.of(file);
            timer.scheduleWithFixedDelay(() -> touchIfReady(path), 0, 1, TimeUnit.SECONDS);
        }
    }

    private synchronized void touchIfReady(Path path) {
        try {
            if (!timer.isShutdown()
                    && availability.getReadinessState() == ReadinessState.ACCEPTING_TRAFFIC
                    && Status.UP.equals(
                            Objects.requireNonNull(database.health()).getStatus())) {
                Files.writeString(path, "ready\n" + ProcessHandle.current().pid() + "\n");
            } else {
                Files.deleteIfExists(path);
            }
        } catch (IOException e) {
            LOG.warn("allot.ready-file cannot be written: {}", e.toString());
        }
    }

    @EventListener(ContextClosedEvent.class)
    void stop() {
        timer.shutdown();
        remove();
    }

    private synchronized void remove() {
        if (file != null && !file.isBlank()) {
            try {
                Files.deleteIfExists(Path.of(file));
            } catch (IOException e) {
                LOG.warn("allot.ready-file cannot be removed: {}", e.toString());
            }
        }
    }
}
