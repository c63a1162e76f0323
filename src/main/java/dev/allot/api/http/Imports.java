package dev.allot.api.http;

import static dev.allot.problem.Text.quote;

import dev.allot.document.field.InputLimits;
import dev.allot.document.request.JobRequest;
import dev.allot.document.request.SiteRequest;
import dev.allot.importer.JobImporter;
import dev.allot.job.JobSettings;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.springframework.stereotype.Component;

/** Reads the file of a request, with its parameters and the tables of a schedule. */
@Component
public class Imports {
    private final Bodies bodies;
    private final JobSettings settings;

    Imports(Bodies bodies, JobSettings settings) {
        this.bodies = bodies;
        this.settings = settings;
    }

    public InputLimits limits(HttpServletRequest request) {
        return settings.limits().forInput(MemoryLease.of(request)::reserve);
    }

    /** The parameters for the importer. */
    public static Map<String, String> parameters(HttpServletRequest request) {
        Map<String, String> given = new HashMap<>();
        request.getParameterMap().forEach((name, values) -> {
            Callers.require(
                    values.length == 1 || name.equals("ignoreColumns"),
                    "The parameter " + quote(name) + " is given " + values.length + " times; keep one.");
            given.put(name, String.join(",", values));
        });
        given.keySet().removeAll(Set.of("wait", "vectors", "file", "dryRun"));
        return given;
    }

    private interface Importer<T> {
        T read(InputStream file, Map<String, String> given, Map<String, InputStream> parts, InputLimits limits);
    }

    public JobRequest read(HttpServletRequest request) throws IOException, ServletException {
        return read(request, JobImporter::read);
    }

    public SiteRequest readSite(HttpServletRequest request) throws IOException, ServletException {
        return read(request, JobImporter::readSite);
    }

    private <T> T read(HttpServletRequest request, Importer<T> importer) throws IOException, ServletException {
        Map<String, String> given = parameters(request);
        Map<String, InputStream> parts = bodies.tables(request);
        if (Bodies.isMultipart(request)) {
            given.keySet()
                    .removeIf(name -> Bodies.TABLES.contains(name)
                            && (parts.containsKey(name)
                                    || given.getOrDefault(name, "").isEmpty()));
        }
        return importer.read(bodies.open(request), given, parts, limits(request));
    }
}
