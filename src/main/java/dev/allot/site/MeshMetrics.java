package dev.allot.site;

import dev.allot.mesh.MeshNotice;
import dev.allot.mesh.MeshView;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What operators see of the mesh, in Prometheus and the log. */
final class MeshMetrics {
    private static final Logger LOG = LoggerFactory.getLogger(SiteService.class);

    final Timer writes;
    final Counter messages;
    final Counter bytes;
    final Counter dropped;

    /** {@code view} is empty while the site has no database. */
    MeshMetrics(MeterRegistry registry, Supplier<Optional<MeshView>> view) {
        Map<String, ToDoubleFunction<MeshView>> gauges = Map.of(
                "sites",
                mesh -> mesh.sites().size(),
                "unreachable",
                mesh -> sum(mesh, site -> site.reachable() ? 0 : 1),
                "converged",
                mesh -> mesh.converged() ? 1 : 0,
                "gap",
                mesh -> Objects.requireNonNullElse(mesh.gap(), Double.NaN),
                "unplaced",
                mesh -> sum(mesh, site -> Math.abs(site.unplaced())),
                "in.flight",
                MeshView::inFlight,
                "reserved",
                mesh -> sum(mesh, MeshView.Member::reserved));
        gauges.forEach((name, figure) -> Gauge.builder(
                        "allot.mesh." + name,
                        () -> view.get().map(figure::applyAsDouble).orElse(Double.NaN))
                .description("In this site's view of the mesh")
                .register(registry));
        writes = Timer.builder("allot.mesh.write")
                .description("This site's durable writes")
                .register(registry);
        messages = Counter.builder("allot.mesh.messages")
                .description("Messages that this site has sent")
                .register(registry);
        bytes = Counter.builder("allot.mesh.sent")
                .baseUnit("bytes")
                .description("All that it has sent, with TLS and pings")
                .register(registry);
        dropped = Counter.builder("allot.mesh.dropped")
                .description("Messages that it has refused")
                .register(registry);
    }

    private static double sum(MeshView mesh, ToDoubleFunction<MeshView.Member> figure) {
        return mesh.sites().stream().mapToDouble(figure).sum();
    }

    static void log(MeshNotice event) {
        switch (event.code()) {
            case JOINED, REACHABLE, REMOVED -> LOG.info("{}", event.text());
            default -> LOG.warn("{}", event.text());
        }
    }
}
