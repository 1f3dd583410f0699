package org.chronomatch.server.service;

import java.util.function.Consumer;

/** All through which the service tells its operator how it is doing. It outlives any failure of the store. */
public record Monitoring(Consumer<String> log, Metrics metrics, Problems problems) {
    static Monitoring to(Consumer<String> log) {
        return new Monitoring(log, new Metrics(), new Problems(log));
    }
}
