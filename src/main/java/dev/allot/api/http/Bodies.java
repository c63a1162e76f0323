package dev.allot.api.http;

import static dev.allot.problem.Text.quote;

import dev.allot.document.field.Lookalikes;
import dev.allot.importer.periods.ScheduleParts;
import dev.allot.job.JobSettings;
import dev.allot.problem.InvalidInputException;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.Part;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.input.ProxyInputStream;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import org.springframework.util.StringUtils;
import org.springframework.web.server.ResponseStatusException;

/** Opens request bodies as streams, unpacked, that end in a refusal at the size limit. */
@Component
public class Bodies {
    public static final List<String> TABLES = List.of(ScheduleParts.TOTALS, ScheduleParts.AVAILABILITY);

    private final long limit;

    Bodies(JobSettings settings) {
        limit = settings.limits().bodySize().toBytes();
    }

    public static boolean isMultipart(HttpServletRequest request) {
        return String.valueOf(request.getContentType()).toLowerCase(Locale.ROOT).startsWith("multipart/");
    }

    /** The raw body, or the part {@code file} of a form. */
    public InputStream open(HttpServletRequest request) throws IOException, ServletException {
        if (request.getContentLengthLong() > limit) {
            throw tooLarge();
        }
        String encoding = Objects.requireNonNullElse(request.getHeader(HttpHeaders.CONTENT_ENCODING), "identity")
                .toLowerCase(Locale.ROOT);
        if (!Set.of("identity", "gzip", "x-gzip").contains(encoding)) {
            throw new ResponseStatusException(
                    HttpStatus.UNSUPPORTED_MEDIA_TYPE,
                    "Content-Encoding is " + quote(encoding) + "; send the body plain or with gzip.");
        }
        InputStream sent = new Limited(isMultipart(request) ? filePart(request) : request.getInputStream());
        return encoding.equals("identity") ? sent : new Limited(new GZIPInputStream(sent, 1 << 13));
    }

    /** The tables of a schedule among a form's parts. An empty one counts as missing, as forms send it. */
    public Map<String, InputStream> tables(HttpServletRequest request) throws IOException, ServletException {
        Map<String, InputStream> tables = new HashMap<>();
        for (Part part : isMultipart(request) ? request.getParts() : List.<Part>of()) {
            String name = part.getName();
            if (!TABLES.contains(name)) {
                Optional<String> meant =
                        part.getSubmittedFileName() == null ? Optional.empty() : new Lookalikes(TABLES).of(name);
                Callers.require(
                        meant.isEmpty(),
                        "The form has a file named " + quote(name) + "; did you mean " + meant.orElse("") + "?");
            } else if (part.getSize() > 0 || StringUtils.hasText(part.getSubmittedFileName())) {
                Callers.require(
                        tables.put(name, new Limited(part.getInputStream())) == null,
                        "The form has two parts named " + name + "; send one.");
            }
        }
        return tables;
    }

    private static InputStream filePart(HttpServletRequest request) throws IOException, ServletException {
        List<Part> files = request.getParts().stream()
                .filter(part -> part.getName().equals("file"))
                .toList();
        if (files.size() != 1) {
            throw new ResponseStatusException(
                    HttpStatus.BAD_REQUEST,
                    "The form has " + files.size() + " parts named 'file'; send one, as in curl -F file=@case.m.");
        }
        return files.get(0).getInputStream();
    }

    public InvalidInputException tooLarge() {
        return InvalidInputException.tooLarge(
                "",
                "the body is larger than " + limit
                        + " bytes, unpacked, the most that this service takes (allot.limits.body-size); send a smaller job");
    }

    /** Counts what is read, since a chunked or packed body does not state its size. */
    private final class Limited extends ProxyInputStream {
        private long count;

        Limited(InputStream in) {
            super(in);
        }

        @Override
        protected void afterRead(int bytes) {
            count += Math.max(0, bytes);
            if (count > limit) {
                throw tooLarge();
            }
        }

        /** The container owns the body: closing it here would drain a refused one before the refusal is sent. */
        @Override
        public void close() {}
    }
}
