package org.chronomatch.server.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.chronomatch.io.InputOptions;
import org.chronomatch.language.Parameters;
import org.chronomatch.pattern.Span;
import org.chronomatch.runtime.order.TimePolicy;
import org.chronomatch.server.request.Precondition;
import org.chronomatch.server.store.Journal;

/** Services for tests, with no ways in or out. */
public final class Services {
    public static final String RELAY = "MATCH (a)-[x]->(b)-[y]->(c) WHERE x BEFORE y WITHIN 10";

    private Services() {}

    /** As {@code serve} has it by default, but for a shorter jump. */
    public static TimePolicy usualTime() {
        return new TimePolicy(Span.of(0), Span.of(1_000_000), 0, false, false);
    }

    public static Service open(Path folder, TimePolicy time, boolean kafka, Consumer<String> log) throws IOException {
        return open(folder, time, Span.of(0), kafka, log);
    }

    public static Service open(Path folder, TimePolicy time, Span retention, boolean kafka, Consumer<String> log)
            throws IOException {
        return new Service(
                new ServiceSettings(
                        folder.resolve("rules"),
                        folder.resolve("state"),
                        InputOptions.DEFAULTS,
                        Parameters.none(),
                        rule -> rule,
                        time,
                        retention,
                        false,
                        false,
                        null,
                        kafka,
                        false,
                        0,
                        100_000,
                        1_000_000,
                        100_000,
                        Heap.shareOfOneRule()),
                log);
    }

    public static byte[] edge(Object id, String source, String target, long time) {
        return "{\"id\":\"%s\",\"src\":\"%s\",\"dst\":\"%s\",\"time\":%d}"
                .formatted(id, source, target, time)
                .getBytes(UTF_8);
    }

    public static List<String> texts(Journal journal) {
        return journal.read(0, Long.MAX_VALUE).stream().map(Journal.Entry::text).toList();
    }

    public static void put(Service service, String name, String text) {
        service.rules().put(name, text, false, Precondition.NONE, "test");
    }
}
