package dev.allot.importer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.allot.testing.Allot;
import dev.allot.testing.Client;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("slow")
class MutatedFilesTest {
    @ParameterizedTest
    @EnumSource
    @Timeout(
            value = 5,
            unit = TimeUnit.MINUTES,
            threadMode = Timeout.ThreadMode.SEPARATE_THREAD) // Only against a hang.
    void aMutatedFileIsSolvedOrRefused(Fuzzer fuzzer) {
        int tries = fuzzer == Fuzzer.FILES ? 4000 : 1500;
        assertThat(LongStream.range(0, tries).filter(fuzzer::run).count()).isBetween(tries / 50L, tries * 9L / 10);
    }

    @Property(seed = "2", tries = 300)
    void overHttpItNeverGivesA500(@ForAll long seed) {
        assertThat(Allot.shared()
                        .client()
                        .post(
                                Client.JOBS + "/import?total=200&maxIterations=30",
                                Fuzzer.file(new SplittableRandom(seed)))
                        .status())
                .isIn(202, 400, 413, 422);
    }
}
