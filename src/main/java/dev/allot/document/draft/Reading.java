package dev.allot.document.draft;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a file was understood.
 *
 * @param format such as "a CSV table"
 * @param kind generators, servers, tenants, or for a JSON job agents
 * @param columns of a table, in its order
 */
public record Reading(String format, String kind, List<Column> columns) {
    /** A table's column, and the field that it became; null if it was ignored. */
    public record Column(String header, @Nullable String field) {}

    public static Reading of(String kind) {
        return new Reading("JSON", kind, List.of());
    }

    public Reading withFormat(String name) {
        return new Reading(name, kind, columns);
    }
}
