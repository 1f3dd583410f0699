package org.chronomatch.flink.cell;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.chronomatch.Event;
import org.chronomatch.io.write.EventLayout;
import org.chronomatch.io.write.EventWriter;
import org.chronomatch.io.write.JsonEvents;
import org.chronomatch.runtime.state.StoredRule;
import org.jspecify.annotations.Nullable;

/** Writes each event of a rule as one line. If the run is observed, the event's full JSON follows on a line of its own. */
final class EventLines {
    private final ByteArrayOutputStream text = new ByteArrayOutputStream();
    private final EventWriter writer;
    private final @Nullable JsonEvents full;

    EventLines(Setup setup, List<StoredRule> peers) {
        writer = setup.run()
                .format()
                .rowWriter(
                        new EventLayout(
                                peers.stream()
                                        .map(peer -> peer.toRule().pattern())
                                        .toList(),
                                setup.time().text(),
                                setup.run().detail().evidence() > 0),
                        text);
        full = setup.run().detail().observed() ? new JsonEvents(setup.time().text()) : null;
    }

    String of(Event event) {
        try {
            text.reset();
            writer.write(event);
        } catch (IOException inMemory) {
            throw new UncheckedIOException(inMemory);
        }
        return full == null
                ? new String(text.toByteArray(), 0, text.size() - 1, UTF_8)
                : text.toString(UTF_8) + full.toFullJson(event);
    }
}
