package org.chronomatch.flink.cell;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.chronomatch.Event;
import org.chronomatch.io.write.EventWriter;
import org.chronomatch.runtime.state.StoredRule;

/** Writes each event of a rule as one line. */
final class EventLines {
    private final ByteArrayOutputStream text = new ByteArrayOutputStream();
    private final EventWriter writer;

    EventLines(Setup setup, List<StoredRule> peers) {
        writer = setup.run()
                .format()
                .rowWriter(
                        peers.stream().map(peer -> peer.toRule().pattern()).toList(),
                        setup.time().text(),
                        text);
    }

    String of(Event event) {
        try {
            text.reset();
            writer.write(event);
        } catch (IOException inMemory) {
            throw new UncheckedIOException(inMemory);
        }
        return new String(text.toByteArray(), 0, text.size() - 1, UTF_8);
    }

    /** Those of its group, or else of its match. */
    static Map<String, String> idsOf(Event event) {
        Map<String, String> ids = new LinkedHashMap<>();
        event.group()
                .ifPresentOrElse(
                        group -> ids.putAll(group.keys()),
                        () -> event.match().vertices().forEach((name, vertex) -> ids.put(name, vertex.id())));
        return ids;
    }
}
