package org.chronomatch.batch;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Carries a failure across a thread or a callback. */
final class Failures {
    private Failures() {}

    /** Throws the failure, if there is one, as what it is. */
    static void rethrow(@Nullable Throwable failure) throws IOException {
        if (failure instanceof IOException checked) {
            throw checked;
        } else if (failure instanceof Error error) {
            throw error;
        } else if (failure != null) {
            throw (RuntimeException) failure;
        }
    }
}
