package dev.allot.formats;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The kinds of cost in JSON, each with the fields that it takes. */
@SuppressWarnings("ImmutableEnumChecker") // List.of never changes.
enum CostType {
    QUADRATIC(null, "a", "b", "c"),
    PIECEWISE_LINEAR("points", "points"),
    POLYNOMIAL("coefficients", "coefficients"),
    UTILIZATION("capacity", "capacity", "load"),
    LOG_UTILITY("weight", "weight", "offset");

    final @Nullable String required;
    final List<String> fields;

    CostType(@Nullable String required, String... fields) {
        this.required = required;
        this.fields = List.of(fields);
    }
}
