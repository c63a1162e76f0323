package dev.allot.document.result;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonRawValue;
import dev.allot.document.json.JobWriter;
import dev.allot.document.request.JobRequest;
import dev.allot.problem.Text;
import io.swagger.v3.oas.annotations.media.Schema;
import java.io.ByteArrayOutputStream;
import java.util.List;

/** What an import would make. */
public record Preview(
        ReadingView reading,
        List<String> warnings,
        List<NoticeView> notices,

        @Schema(description = "The method that would solve it")
        String method,

        @Schema(ref = "#/components/schemas/JobRequest") @JsonRawValue
        String job) {
    public static Preview of(JobRequest request) {
        ByteArrayOutputStream job = new ByteArrayOutputStream();
        JobWriter.write(request.name(), request.task(), job);
        return new Preview(
                ReadingView.of(request.reading()),
                request.warnings(),
                request.notices().stream().map(NoticeView::of).toList(),
                Text.label(request.task().algorithm().method()),
                job.toString(UTF_8));
    }
}
