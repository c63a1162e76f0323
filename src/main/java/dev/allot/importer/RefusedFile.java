package dev.allot.importer;

import dev.allot.document.draft.Reading;
import dev.allot.problem.InvalidInputException;
import java.util.Optional;
import java.util.stream.Stream;

/** Rides on a refusal as its suppressed exception, and says how the file had been read until then. */
public final class RefusedFile extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final transient Reading reading;

    RefusedFile(Reading reading) {
        super(null, null, false, false);
        this.reading = reading;
    }

    public static Optional<Reading> readingOf(InvalidInputException refusal) {
        return Stream.of(refusal.getSuppressed())
                .filter(RefusedFile.class::isInstance)
                .map(file -> ((RefusedFile) file).reading)
                .findAny();
    }
}
