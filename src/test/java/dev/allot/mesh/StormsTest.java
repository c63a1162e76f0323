package dev.allot.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.allot.mesh.simulation.Storm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** One storm is replayed with {@code -Dmesh.seed=N}, and more are run with {@code -Dmesh.storms=N}. */
@Tag("slow")
class StormsTest {
    private static Storm.End run(long seed) {
        try {
            return new Storm(seed).run();
        } catch (AssertionError | RuntimeException e) {
            throw new AssertionError("Replay with -Dmesh.seed=" + seed, e);
        }
    }

    @Test
    void everyViewKeepsThePromiseAndEveryMeshEndsAtTheOptimum() {
        Long seed = Long.getLong("mesh.seed");
        int count = Integer.getInteger("mesh.storms", 1000);
        List<Storm.End> ends = (seed == null ? LongStream.range(0, count) : LongStream.of(seed))
                .parallel()
                .mapToObj(StormsTest::run)
                .toList();
        if (seed == null) {
            assertThat(Collections.frequency(ends, Storm.End.OPTIMAL)).isGreaterThan(count * 4 / 5);
            assertThat(Collections.frequency(ends, Storm.End.UNPROVED)).isLessThanOrEqualTo(count / 200);
            assertThat(ends).contains(Storm.End.OUT_OF_RANGE, Storm.End.UNBOUNDED);
        }
    }

    @Test
    void aSeedReplaysByteForByte() {
        IntFunction<List<Integer>> transcript = seed -> {
            List<Integer> messages = new ArrayList<>();
            Storm storm = new Storm(seed);
            storm.mesh.eavesdropper = bytes -> messages.add(Arrays.hashCode(bytes));
            storm.run();
            return messages;
        };
        assertThat(transcript.apply(7)).isEqualTo(transcript.apply(7)).isNotEqualTo(transcript.apply(8));
    }

    @Test
    void sendingBeforeStoringIsCaught() {
        assertThatThrownBy(() -> LongStream.range(0, 100).mapToObj(Storm::new).forEach(storm -> {
                    storm.mesh.sendsBeforeStoring = true;
                    storm.run();
                }))
                .isInstanceOf(AssertionError.class)
                .hasMessageMatching("(?s).*(never stored|the giver's disk still holds).*");
    }
}
