package dev.allot.solver;

import java.util.List;

/** How a run ended. */
public record Outcome(StopReason reason, Snapshot last, List<String> warnings) {}
