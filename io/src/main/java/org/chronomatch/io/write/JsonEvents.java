package org.chronomatch.io.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalLong;
import org.chronomatch.Event;
import org.chronomatch.Group;
import org.chronomatch.Match;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.chronomatch.pattern.Notes;
import org.chronomatch.pattern.TemporalPattern;
import org.jspecify.annotations.Nullable;

/** Turns events into JSON objects. An edge is in many matches, so the bytes of recent edges are kept. */
public final class JsonEvents {
    private static final int CACHED_EDGES = 1 << 12;
    private static final int MAX_CACHED_LENGTH = 1 << 10;

    private final TimeText times;
    private final Buffer buffer = new Buffer();
    private final JsonGenerator json;
    private final @Nullable Edge[] cachedEdges = new Edge[CACHED_EDGES];
    private final byte[][] cachedBytes = new byte[CACHED_EDGES][];

    /** Writes one value. */
    private interface Part {
        void write() throws IOException;
    }

    public JsonEvents(TimeText times) {
        this.times = times;
        try {
            json = Json.generator(buffer);
        } catch (IOException inMemory) {
            throw new UncheckedIOException(inMemory);
        }
    }

    static EventWriter writer(TimeText times, OutputStream out) {
        JsonEvents events = new JsonEvents(times);
        return event -> {
            events.buffer.size = 0;
            events.writeEvent(event, false);
            events.json.writeRaw('\n');
            events.json.flush();
            out.write(events.buffer.bytes, 0, events.buffer.size);
        };
    }

    /** What the {@code event} field says. */
    static String type(Event event) {
        return event.type() == Event.Type.OCCUR ? "occur" : "expire";
    }

    public String toJson(Event event) {
        return textOf(() -> writeEvent(event, false));
    }

    /** As {@link #toJson(Event)}, but the expiry of a group has the evidence of its peak. */
    public String toFullJson(Event event) {
        return textOf(() -> writeEvent(event, true));
    }

    /** A group that is open, with no more than so many of its edges. */
    public String openGroup(TemporalPattern rule, Group group, long since, OptionalLong peak, int evidence) {
        return textOf(() -> {
            json.writeStartObject();
            json.writeStringField("pattern", rule.name());
            writeTime("since", times.format(since));
            writeNotes(rule.notes());
            writeGroup(group);
            if (peak.isPresent()) {
                json.writeNumberField("peak", peak.getAsLong());
            }
            if (evidence > 0) {
                writeEvidence(group, evidence);
            }
            json.writeEndObject();
        });
    }

    /** An edge as events show it. */
    public String toJson(Edge edge) {
        return textOf(() -> writeEdge(edge));
    }

    private String textOf(Part part) {
        try {
            buffer.size = 0;
            part.write();
            json.flush();
        } catch (IOException inMemory) {
            throw new UncheckedIOException(inMemory);
        }
        return new String(buffer.bytes, 0, buffer.size, UTF_8);
    }

    private void writeEvent(Event event, boolean full) throws IOException {
        json.writeStartObject();
        json.writeStringField("event", type(event));
        json.writeStringField("pattern", event.pattern().name());
        writeTime("time", times.format(event.time()));
        if (event.hasMatch()) {
            writeTime("expires", times.format(event.expires()));
        }
        writeNotes(event.pattern().notes());
        if (event.suppressed() > 0) {
            json.writeNumberField("suppressed", event.suppressed());
        }
        Group group = event.group().orElse(null);
        if (group != null) {
            writeGroup(group);
        }
        if (group != null && group.peak().isPresent() && event.type() == Event.Type.EXPIRE) {
            json.writeNumberField("peak", group.peak().getAsLong());
        }
        if (event.type() == Event.Type.OCCUR && !event.pattern().returned().isEmpty()) {
            json.writeFieldName("values");
            Json.write(ReturnedValues.of(event, times), json);
        }
        if (event.hasMatch()) {
            writeMatch(event.match());
        }
        if (group != null && !group.evidence().isEmpty() && (full || event.type() == Event.Type.OCCUR)) {
            writeEvidence(group, Integer.MAX_VALUE);
        }
        json.writeEndObject();
    }

    private void writeNotes(Notes notes) throws IOException {
        if (notes.severity().isPresent()) {
            json.writeStringField("severity", notes.severity().get().toString());
        }
        if (!notes.tags().isEmpty()) {
            json.writeFieldName("tags");
            Json.write(notes.tags(), json);
        }
    }

    private void writeEvidence(Group group, int most) throws IOException {
        json.writeArrayFieldStart("evidence");
        for (Edge edge :
                group.evidence().subList(0, Math.min(most, group.evidence().size()))) {
            writeEdge(edge);
        }
        json.writeEndArray();
        if (group.isEvidenceCapped() || group.evidence().size() > most) {
            json.writeBooleanField("evidence_capped", true);
        }
    }

    private void writeTime(String field, String time) throws IOException {
        json.writeFieldName(field);
        if (times.dates()) {
            json.writeString(time);
        } else {
            json.writeNumber(time);
        }
    }

    private void writeGroup(Group group) throws IOException {
        json.writeFieldName("group");
        Json.write(group.keys(), json);
        json.writeNumberField("count", group.count());
        if (group.isCountCapped()) {
            json.writeBooleanField("count_capped", true);
        }
    }

    private void writeMatch(Match match) throws IOException {
        json.writeObjectFieldStart("vertices");
        for (Map.Entry<String, Vertex> vertex : match.vertices().entrySet()) {
            json.writeStringField(vertex.getKey(), vertex.getValue().id());
        }
        json.writeEndObject();
        json.writeObjectFieldStart("edges");
        for (Map.Entry<String, Edge> edge : match.edges().entrySet()) {
            json.writeFieldName(edge.getKey());
            writeCachedEdge(edge.getValue());
        }
        json.writeEndObject();
    }

    /** The generator writes the colon after a field's name together with the value, so that is left out of what is kept. */
    @SuppressWarnings("ReferenceEquality") // each record is its own edge
    private void writeCachedEdge(Edge edge) throws IOException {
        int slot = System.identityHashCode(edge) & (CACHED_EDGES - 1);
        if (cachedEdges[slot] == edge) {
            json.writeRawValue("");
            json.flush();
            buffer.write(cachedBytes[slot], 0, cachedBytes[slot].length);
            return;
        }
        json.flush();
        int start = buffer.size + ":".length();
        writeEdge(edge);
        json.flush();
        if (buffer.size - start <= MAX_CACHED_LENGTH) {
            cachedEdges[slot] = edge;
            cachedBytes[slot] = Arrays.copyOfRange(buffer.bytes, start, buffer.size);
        }
    }

    private void writeEdge(Edge edge) throws IOException {
        json.writeStartObject();
        json.writeStringField("id", edge.id());
        if (edge.hasEnds()) {
            json.writeStringField("source", edge.source().id());
            json.writeStringField("target", edge.target().id());
        }
        writeTime("time", times.format(edge.time()));
        json.writeFieldName("labels");
        Json.write(edge.labels(), json);
        json.writeFieldName("properties");
        Json.write(edge.properties().asMap(), json);
        json.writeEndObject();
    }

    /** Bytes in memory, with no lock and no copy to read them. */
    private static final class Buffer extends OutputStream {
        byte[] bytes = new byte[1 << 10];
        int size;

        @Override
        public void write(int b) {
            write(new byte[] {(byte) b}, 0, 1);
        }

        @Override
        public void write(byte[] more, int offset, int length) {
            if (length > bytes.length - size) {
                bytes = Arrays.copyOf(bytes, Math.max(2 * bytes.length, size + length));
            }
            System.arraycopy(more, offset, bytes, size, length);
            size += length;
        }
    }

    /**
     * The event that says that a rule has run out of a budget.
     *
     * @param since the time from which it missed matches
     */
    public String suspension(String rule, long clock, long since, String reason) {
        Map<String, Object> event = new LinkedHashMap<>();
        event.put("event", "suspend");
        event.put("pattern", rule);
        event.put("time", times.value(clock));
        event.put("since", times.value(since));
        event.put("reason", reason);
        return Json.of(event);
    }
}
