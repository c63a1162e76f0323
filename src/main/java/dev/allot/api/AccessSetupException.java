package dev.allot.api;

import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** The access settings are unusable or unsafe, so the service does not start. */
final class AccessSetupException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String mend;

    AccessSetupException(String fault, String mend) {
        super(fault);
        this.mend = mend;
    }

    /** Has Spring Boot print the fault and its mend in place of a stack trace. */
    static final class Analyzer extends AbstractFailureAnalyzer<AccessSetupException> {
        @Override
        protected FailureAnalysis analyze(Throwable rootFailure, AccessSetupException cause) {
            return new FailureAnalysis(cause.getMessage(), cause.mend, cause);
        }
    }
}
