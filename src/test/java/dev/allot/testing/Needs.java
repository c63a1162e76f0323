package dev.allot.testing;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Assumptions;

/** Skips a test that lacks something from outside the project, except in CI, where that is a failure. */
public final class Needs {
    private Needs() {}

    public static void require(boolean present, String what) {
        if (Boolean.parseBoolean(System.getenv("ALLOT_TEST_EVERYTHING"))) {
            assertThat(present).as(what + " is needed").isTrue();
        }
        Assumptions.assumeTrue(present, what + " is missing");
    }
}
