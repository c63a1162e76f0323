package dev.allot.document.request;

import dev.allot.document.draft.Reading;
import dev.allot.problem.Notice;
import dev.allot.solver.Task;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A job that has passed every check.
 *
 * @param notices what was skipped, mended or assumed in reading it
 */
public record JobRequest(@Nullable String name, Task task, List<Notice> notices, Reading reading) {
    public List<String> warnings() {
        return Notice.texts(notices);
    }
}
