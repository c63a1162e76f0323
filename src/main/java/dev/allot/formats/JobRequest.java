package dev.allot.formats;

import dev.allot.solver.Task;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A job that has passed every check.
 *
 * @param warnings what was skipped, mended or assumed in reading it
 */
public record JobRequest(@Nullable String name, Task task, List<String> warnings) {}
