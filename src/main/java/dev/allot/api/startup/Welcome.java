package dev.allot.api.startup;

import static dev.allot.problem.Text.show;

import dev.allot.api.access.AccessSettings;
import dev.allot.api.access.ListenAddress;
import dev.allot.api.http.Callers;
import dev.allot.api.settings.ServiceSettings;
import dev.allot.document.json.JobReader;
import dev.allot.job.Job;
import dev.allot.job.JobException;
import dev.allot.job.JobSettings;
import dev.allot.job.StoredSnapshot;
import dev.allot.job.Submission;
import dev.allot.job.service.JobService;
import dev.allot.job.service.JobWaits;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Text;
import dev.allot.solver.kernel.Kernels;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.web.server.Ssl;
import org.springframework.context.event.EventListener;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ClassPathResource;
import org.springframework.stereotype.Component;

/** Says where the service is and who can reach it, and shows a newcomer one solved job. */
@Component
class Welcome {
    private static final Logger LOG = LoggerFactory.getLogger(Welcome.class);
    private static final String EXAMPLE = "static/console/examples/energy-dispatch.json";

    private final JobService jobs;
    private final JobWaits waits;
    private final AccessSettings access;
    private final JobSettings settings;
    private final ServiceSettings service;
    private final ListenAddress address;
    private final Environment environment;

    Welcome(
            JobService jobs,
            JobWaits waits,
            AccessSettings access,
            JobSettings settings,
            ServiceSettings service,
            ListenAddress address,
            Environment environment) {
        this.address = address;
        this.jobs = jobs;
        this.waits = waits;
        this.access = access;
        this.settings = settings;
        this.service = service;
        this.environment = environment;
    }

    @EventListener(ApplicationReadyEvent.class)
    void greet() throws IOException {
        boolean tls = Ssl.isEnabled(
                Binder.get(environment).bind("server.ssl", Ssl.class).orElse(null));
        String url = (tls ? "https" : "http") + "://localhost:" + environment.getProperty("local.server.port")
                + environment.getProperty("server.servlet.context-path", "");
        LOG.info("Allot is ready: console at {}/, Swagger UI at {}/swagger-ui.html", url, url);
        LOG.info("Solving with {}.", Kernels.CHOSEN.describe());
        if (access.hasKeys()) {
            LOG.info("Requests need an API key.");
        } else if (access.allowOpenAccess()) {
            LOG.warn(
                    "Open access: anyone who reaches the port can use and delete every job. Set ALLOT_API_KEYS to prevent that.");
        } else {
            LOG.info(
                    "There are no API keys, so the service listens on {} only. {}",
                    address.chosen(),
                    ListenAddress.HOW_TO_OPEN);
        }
        // Under keys the example would belong to nobody.
        if (!access.hasKeys() && service.exampleOnStart() && jobs.isStoreEmpty()) {
            solveExample(url);
        }
    }

    private void solveExample(String url) throws IOException {
        try (InputStream json = new ClassPathResource(EXAMPLE).getInputStream()) {
            // The key keeps instances that start together from each adding one.
            UUID id = jobs.submit(new Submission(
                            Callers.LOCAL,
                            JobReader.read(json, settings.limits().forInput(bytes -> {})),
                            "bundled-example",
                            null))
                    .id();
            waits.untilEnded(id, Duration.ofSeconds(10)).join();
            Job job = jobs.get(Callers.LOCAL, id);
            StoredSnapshot latest = Objects.requireNonNull(job.latest());
            LOG.info(
                    "Example dispatch of {} MW over {} units: {}, cost {}, price {}, gap {}. See {}{}/{}/result",
                    show(job.total()),
                    job.agentCount(),
                    job.status(),
                    String.format(Locale.ROOT, "%.2f", latest.cost()),
                    String.format(Locale.ROOT, "%.2f", latest.price()),
                    Text.roughly(latest.gap()),
                    url,
                    Callers.JOBS,
                    id);
        } catch (InvalidInputException | JobException e) {
            LOG.info("The example was not solved: {}", e.getMessage());
        }
    }
}
