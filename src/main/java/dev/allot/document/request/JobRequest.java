package dev.allot.document.request;

import dev.allot.document.draft.Reading;
import dev.allot.problem.Constraint;
import dev.allot.problem.Notice;
import dev.allot.solver.Task;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A job that has passed every check.
 *
 * @param notices what was skipped, mended or assumed in reading it
 * @param suggestion an answer that may be safe, from the parent of a redispatch; it is not stored
 */
public record JobRequest(
        @Nullable String name,
        Task task,
        List<Notice> notices,
        Reading reading,
        Constraint.@Nullable Answer suggestion) {
    public List<String> warnings() {
        return Notice.texts(notices);
    }
}
