package dev.allot.document.result;

import dev.allot.problem.Notice;
import dev.allot.problem.Text;
import io.swagger.v3.oas.annotations.media.ArraySchema;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;

/** A notice as clients see it. */
@Schema(name = "Notice")
public record NoticeView(
        @Schema(description = "Stable; later releases may add codes", example = "curve-mended")
        String code,

        String text,

        @ArraySchema(arraySchema = @Schema(description = "The ids of the agents concerned, up to 1000"))
        List<String> agents,

        @Schema(description = "How many agents are concerned")
        int agentCount) {
    public static NoticeView of(Notice notice) {
        return new NoticeView(Text.label(notice.code()), notice.text(), notice.agents(), notice.agentCount());
    }
}
