package dev.allot.api.errors;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.allot.document.result.ReadingView;
import dev.allot.problem.Fault;
import io.swagger.v3.oas.annotations.media.ArraySchema;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import tools.jackson.databind.json.JsonMapper;

/** An error in the form of RFC 9457. */
@Schema(name = "Problem")
public record ProblemDocument(
        String type,
        String title,
        int status,
        String detail,
        String instance,

        @ArraySchema(arraySchema = @Schema(description = "Every fault found, up to 50"))
        List<Entry> errors,

        @JsonInclude(JsonInclude.Include.NON_NULL)
        @Schema(description = "For a refused file: how it had been read until then")
        @Nullable
        ReadingView reading) {

    /** One fault. */
    @Schema(name = "Fault")
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Entry(
            @Schema(description = "Where in a JSON job (RFC 6901)") @Nullable
            String pointer,

            @Schema(description = "Where in a file") @Nullable
            Integer line,

            @Schema(description = "The value and the mend") String detail) {}

    static ProblemDocument of(int status, String detail, List<Fault> faults, HttpServletRequest request) {
        HttpStatus known = HttpStatus.resolve(status);
        List<Entry> errors = faults.isEmpty()
                ? List.of(new Entry("", null, detail))
                : faults.stream()
                        .map(fault -> new Entry(fault.pointer(), fault.line(), fault.detail()))
                        .toList();
        return new ProblemDocument(
                "about:blank",
                known == null ? "Error" : known.getReasonPhrase(),
                status,
                detail,
                Objects.requireNonNullElse(request.getRequestURI(), ""),
                errors,
                null);
    }

    ProblemDocument with(@Nullable ReadingView read) {
        return new ProblemDocument(type, title, status, detail, instance, errors, read);
    }

    /** For filters, which answer before Spring MVC is reached. */
    public static void send(HttpStatus status, String detail, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        response.setStatus(status.value());
        response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
        JsonMapper.shared().writeValue(response.getOutputStream(), of(status.value(), detail, List.of(), request));
    }
}
