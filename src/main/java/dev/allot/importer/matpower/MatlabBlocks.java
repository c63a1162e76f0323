package dev.allot.importer.matpower;

import dev.allot.problem.InvalidInputException;
import java.util.ArrayDeque;
import java.util.Deque;

/** Follows the if, for and other blocks of a file, to tell whether a statement would run. */
final class MatlabBlocks {
    /** Whether statements run, from least to most certain. */
    enum Runs {
        NEVER,
        MAYBE,
        SURELY
    }

    /**
     * An open block.
     *
     * @param now whether its current branch runs
     * @param rest whether a later branch is still reached
     */
    private record Block(int line, Runs now, Runs rest) {}

    private final Deque<Block> open = new ArrayDeque<>();

    Runs runs() {
        return open.isEmpty() ? Runs.SURELY : open.getFirst().now();
    }

    void open(int line, Runs condition) {
        open.push(branch(line, runs(), condition));
    }

    void nextBranch(int line, Runs condition) {
        if (open.isEmpty()) {
            throw InvalidInputException.unreadable(line, "this branch belongs to no if");
        }
        Block block = open.pop();
        open.push(branch(block.line(), block.rest(), condition));
    }

    private static Block branch(int line, Runs reached, Runs condition) {
        Runs otherwise = condition == Runs.MAYBE ? Runs.MAYBE : condition == Runs.NEVER ? Runs.SURELY : Runs.NEVER;
        return new Block(line, both(reached, condition), both(reached, otherwise));
    }

    private static Runs both(Runs one, Runs other) {
        return one.compareTo(other) < 0 ? one : other;
    }

    /** False if no block was open, so that this is the end of the function. */
    boolean close() {
        return open.poll() != null;
    }

    void requireClosed() {
        if (!open.isEmpty()) {
            throw InvalidInputException.unreadable(open.getFirst().line(), "the block that starts here has no end");
        }
    }
}
