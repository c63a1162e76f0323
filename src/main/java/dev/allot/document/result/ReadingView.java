package dev.allot.document.result;

import dev.allot.document.draft.Reading;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How a file was understood. */
@Schema(name = "Reading")
public record ReadingView(
        String format,

        @Schema(description = "generators, servers, tenants, or for a JSON job agents; in a refusal it may be unknown")
        String kind,

        List<ColumnView> columns) {
    /** One column of a table. */
    @Schema(name = "ColumnReading")
    public record ColumnView(
            String header,

            @Schema(description = "The field that it became; null if it was ignored") @Nullable
            String field) {}

    public static ReadingView of(Reading reading) {
        return new ReadingView(
                reading.format(),
                reading.kind(),
                reading.columns().stream()
                        .map(column -> new ColumnView(column.header(), column.field()))
                        .toList());
    }
}
