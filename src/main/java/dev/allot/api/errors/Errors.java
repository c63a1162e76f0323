package dev.allot.api.errors;

import static dev.allot.problem.Text.quote;

import dev.allot.api.http.Bodies;
import dev.allot.document.result.ReadingView;
import dev.allot.importer.RefusedFile;
import dev.allot.job.JobException;
import dev.allot.problem.InvalidInputException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.apache.tomcat.util.http.InvalidParameterException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.ErrorResponse;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.method.annotation.MethodArgumentTypeMismatchException;
import org.springframework.web.multipart.MaxUploadSizeExceededException;
import org.springframework.web.multipart.MultipartException;
import org.springframework.web.util.DisconnectedClientHelper;

/** Turns every failure into a problem document, whatever the client said it accepts. */
@RestControllerAdvice
class Errors {
    private static final Logger LOG = LoggerFactory.getLogger(Errors.class);
    private static final String RETRY_SECONDS = "2";

    private final Bodies bodies;

    Errors(Bodies bodies) {
        this.bodies = bodies;
    }

    @ExceptionHandler
    @Nullable
    ResponseEntity<ProblemDocument> answer(
            Exception failure, HttpServletRequest request, HttpServletResponse response) {
        if (response.isCommitted()) {
            LOG.debug("An answer broke off", failure);
            return null;
        }
        Exception cause = failure instanceof MaxUploadSizeExceededException ? bodies.tooLarge() : failure;
        if (cause instanceof InvalidInputException refusal) {
            return problem(
                    ProblemDocument.of(
                                    status(refusal.kind()),
                                    String.valueOf(refusal.getMessage()),
                                    refusal.faults(),
                                    request)
                            .with(RefusedFile.readingOf(refusal)
                                    .map(ReadingView::of)
                                    .orElse(null)),
                    new HttpHeaders());
        }
        HttpHeaders headers = new HttpHeaders();
        int status = HttpStatus.BAD_REQUEST.value();
        String detail;
        if (cause instanceof JobException refusal) {
            status = status(refusal.reason());
            detail = String.valueOf(refusal.getMessage());
            if (refusal.reason() != JobException.Reason.NOT_FOUND) {
                headers.set(HttpHeaders.RETRY_AFTER, RETRY_SECONDS);
            }
        } else if (cause instanceof MethodArgumentTypeMismatchException mismatch) {
            detail = mismatch.getName() + " is " + quote(String.valueOf(mismatch.getValue())) + "; it must be "
                    + expected(mismatch.getRequiredType()) + ".";
        } else if (cause instanceof ErrorResponse known) {
            status = known.getStatusCode().value();
            detail = String.valueOf(known.getBody().getDetail());
            headers.addAll(known.getHeaders());
        } else if (cause instanceof MultipartException
                || cause instanceof InvalidParameterException
                || cause instanceof IOException
                || DisconnectedClientHelper.isClientDisconnectedException(cause)) {
            detail = "The request could not be read: "
                    + Objects.requireNonNullElse(cause.getMessage(), "it ends too early");
        } else {
            LOG.error("A request failed", failure);
            status = HttpStatus.INTERNAL_SERVER_ERROR.value();
            detail = "The request failed through a fault in the service; its log has the cause.";
        }
        return problem(ProblemDocument.of(status, detail, List.of(), request), headers);
    }

    private static ResponseEntity<ProblemDocument> problem(ProblemDocument problem, HttpHeaders headers) {
        return ResponseEntity.status(problem.status())
                .headers(headers)
                .contentType(MediaType.APPLICATION_PROBLEM_JSON)
                .body(problem);
    }

    private static int status(InvalidInputException.Kind kind) {
        return switch (kind) {
            case UNREADABLE -> HttpStatus.BAD_REQUEST.value();
            case WRONG -> HttpStatus.UNPROCESSABLE_CONTENT.value();
            case TOO_LARGE -> HttpStatus.CONTENT_TOO_LARGE.value();
        };
    }

    private static int status(JobException.Reason reason) {
        return switch (reason) {
            case NOT_FOUND -> HttpStatus.NOT_FOUND.value();
            case BUSY -> HttpStatus.TOO_MANY_REQUESTS.value();
            case STORE_UNAVAILABLE -> HttpStatus.SERVICE_UNAVAILABLE.value();
        };
    }

    private static String expected(@Nullable Class<?> type) {
        if (type != null && type.isEnum()) {
            return "one of " + Arrays.toString(type.getEnumConstants());
        }
        return boolean.class.equals(type)
                ? "true or false"
                : UUID.class.equals(type) ? "a job's id" : Double.class.equals(type) ? "a number" : "a whole number";
    }
}
