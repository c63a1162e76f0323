package dev.allot.problem;

import org.jspecify.annotations.Nullable;

/**
 * One thing wrong with an input.
 *
 * @param pointer where it is in a JSON job (RFC 6901)
 * @param line where it is in a file, counted from 1
 * @param detail the value and the mend
 */
public record Fault(@Nullable String pointer, @Nullable Integer line, String detail) {
    public static Fault at(String pointer, String detail) {
        return new Fault(pointer, null, detail);
    }

    public static Fault onLine(int line, String detail) {
        return new Fault(null, line, detail);
    }

    /** This fault as seen from the enclosing part of a job. */
    public Fault under(String parent) {
        return pointer == null ? this : new Fault(parent + pointer, line, detail);
    }
}
