package org.chronomatch.io.write;

import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.chronomatch.Event;
import org.chronomatch.Group;
import org.chronomatch.Match;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.column.MatchedEdges;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.chronomatch.io.edge.BlockEdges;
import org.chronomatch.pattern.Notes;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.text.ShortIds;
import org.chronomatch.value.TypedProperties;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * Turns events into JSON objects. An edge that is a row of text is written straight from that. For others, which are dearer,
 * the bytes of recent ones are kept.
 */
public final class JsonEvents {
    private static final int CACHE_BITS = 12;
    private static final int MAX_CACHED_LENGTH = 1 << 10;

    // The names that every event has.
    private static final byte[] EVENT = Json.nameOf("event");
    private static final byte[] PATTERN = Json.nameOf("pattern");
    private static final byte[] TIME = Json.nameOf("time");
    private static final byte[] EXPIRES = Json.nameOf("expires");
    private static final byte[] VERTICES = Json.nameOf("vertices");
    private static final byte[] EDGES = Json.nameOf("edges");
    private static final byte[] ID = Json.nameOf("id");
    private static final byte[] SOURCE = Json.nameOf("source");
    private static final byte[] TARGET = Json.nameOf("target");
    private static final byte[] LABELS = Json.nameOf("labels");
    private static final byte[] PROPERTIES = Json.nameOf("properties");

    /** How much an event shows of its group. */
    private enum Shown {
        BRIEF,
        USUAL,
        FULL
    }

    private final TimeText times;
    private final Json json = new Json();
    private final ReturnedValues returned;
    private final TypedProperties.Visitor properties = new Properties();
    private final @Nullable Edge[] cachedEdges = new Edge[1 << CACHE_BITS];
    private final byte[][] cachedBytes = new byte[1 << CACHE_BITS][];

    public JsonEvents(TimeText times) {
        this.times = times;
        returned = new ReturnedValues(times, times.dates());
    }

    static EventWriter writer(TimeText times, OutputStream out) {
        JsonEvents events = new JsonEvents(times);
        return event -> events.writeEvent(event, Shown.USUAL).close('\n').writeTo(out);
    }

    /** What the {@code event} field says. */
    static String type(Event event) {
        return switch (event.type()) {
            case OCCUR -> "occur";
            case UPDATE -> "update";
            case EXPIRE -> "expire";
        };
    }

    public String toJson(Event event) {
        return writeEvent(event, Shown.USUAL).toString();
    }

    /** As {@link #toJson(Event)}, but a group has neither its evidence nor its peak. */
    public String toBriefJson(Event event) {
        return writeEvent(event, Shown.BRIEF).toString();
    }

    /** As {@link #toJson(Event)}, but the expiry of a group has the evidence of its peak. */
    public String toFullJson(Event event) {
        return writeEvent(event, Shown.FULL).toString();
    }

    /** A group that is open, with no more than so many of its edges. */
    public String openGroup(TemporalPattern rule, Group group, long since, OptionalLong peak, int evidence) {
        json.clear().open('{').name(PATTERN).text(rule.name());
        times.write(since, json.name("since"));
        writeNotes(rule.notes());
        writeGroup(group, peak);
        writeValues(rule, group.values());
        if (evidence > 0) {
            writeEvidence(group, evidence);
        }
        return json.close('}').toString();
    }

    /** An edge as events show it. */
    public String toJson(Edge edge) {
        json.clear();
        return writeEdge(edge).toString();
    }

    /**
     * The event that says that a rule has run out of a budget.
     *
     * @param since the time from which it missed matches
     */
    public String suspension(String rule, long clock, long since, String reason) {
        json.clear().open('{').name(EVENT).text("suspend").name(PATTERN).text(rule);
        times.write(clock, json.name(TIME));
        times.write(since, json.name("since"));
        return json.name("reason").text(reason).close('}').toString();
    }

    private Json writeEvent(Event event, Shown shown) {
        boolean occurs = event.type() != Event.Type.EXPIRE;
        json.clear().open('{').name(EVENT).usualText(type(event));
        json.name(PATTERN).usualText(event.pattern().name());
        times.write(event.time(), json.name(TIME));
        if (event.hasExpiry()) {
            times.write(event.expires(), json.name(EXPIRES));
        }
        writeNotes(event.pattern().notes());
        if (event.suppressed() > 0) {
            json.name("suppressed").number(event.suppressed());
        }
        Group group = event.group().orElse(null);
        if (group != null) {
            writeGroup(group, occurs || shown == Shown.BRIEF ? OptionalLong.empty() : group.peak());
        }
        writeValues(event.pattern(), event.values());
        if (event.hasMatch()) {
            writeMatch(event.match());
        }
        if (group != null && !group.evidence().isEmpty() && (shown == Shown.FULL || (shown == Shown.USUAL && occurs))) {
            writeEvidence(group, Integer.MAX_VALUE);
        }
        return json.close('}');
    }

    private void writeValues(TemporalPattern rule, Map<String, @Nullable Object> values) {
        if (!values.isEmpty()) {
            json.name("values").open('{');
            returned.forEach(rule, values, (name, value) -> json.name(name).value(value));
            json.close('}');
        }
    }

    private void writeNotes(Notes notes) {
        if (notes.severity().isPresent()) {
            json.name("severity").text(notes.severity().get().toString());
        }
        if (!notes.tags().isEmpty()) {
            json.name("tags").value(notes.tags());
        }
    }

    private void writeGroup(Group group, OptionalLong peak) {
        json.name("group").value(group.keys()).name("count").number(group.count());
        if (group.isCountCapped()) {
            json.name("count_capped").value(true);
        }
        if (peak.isPresent()) {
            json.name("peak").number(peak.getAsLong());
        }
    }

    private void writeEvidence(Group group, int most) {
        json.name("evidence").open('[');
        group.evidence().subList(0, Math.min(most, group.evidence().size())).forEach(this::writeEdge);
        json.close(']');
        if (group.isEvidenceCapped() || group.evidence().size() > most) {
            json.name("evidence_capped").value(true);
        }
    }

    private void writeMatch(Match match) {
        MatchedEdges edges = (MatchedEdges) match.edges();
        json.name(VERTICES).open('{');
        List<String> vertices = edges.names().vertices();
        for (int vertex = 0; vertex < vertices.size(); vertex++) {
            json.name(vertices.get(vertex));
            int edge = edges.edgeOf(vertex);
            EdgeBatch batch = edges.batch(edge);
            if (batch != null) {
                writeEnd(batch, edges.row(edge), edges.isSource(vertex));
            } else {
                writeId(edges.vertex(vertex));
            }
        }
        json.close('}').name(EDGES).open('{');
        for (int edge = 0; edge < edges.size(); edge++) {
            json.name(edges.names().edges().get(edge));
            if (edges.batch(edge) instanceof BlockEdges block) {
                writeRow(block, edges.row(edge));
            } else {
                writeCachedEdge(edges.edge(edge));
            }
        }
        json.close('}');
    }

    private void writeEnd(EdgeBatch batch, int row, boolean isSource) {
        long code = isSource ? batch.sourceCode(row) : batch.targetCode(row);
        if (code != ShortIds.NONE) {
            json.id(code);
        } else {
            writeId(isSource ? batch.source(row) : batch.target(row));
        }
    }

    private void writeId(Vertex vertex) {
        if (vertex.idCode() != ShortIds.NONE) {
            json.id(vertex.idCode());
        } else {
            json.text(vertex.id());
        }
    }

    /** Writes what {@link #writeEdge} would, without making the edge. */
    private void writeRow(BlockEdges block, int row) {
        String id = block.ownId(row);
        json.open('{').name(ID);
        if (id == null) {
            json.id(block.position(row));
        } else {
            json.text(id);
        }
        json.name(SOURCE);
        writeEnd(block, row, true);
        json.name(TARGET);
        writeEnd(block, row, false);
        startProperties(block.time(row), block.labels(row));
        block.properties(row).visitShown(properties);
        json.close('}').close('}');
    }

    private void startProperties(long time, List<String> labels) {
        times.write(time, json.name(TIME));
        json.name(LABELS).open('[');
        for (int i = 0; i < labels.size(); i++) {
            json.usualText(labels.get(i));
        }
        json.close(']').name(PROPERTIES).open('{');
    }

    @SuppressWarnings("ReferenceEquality") // each record is its own edge
    private void writeCachedEdge(Edge edge) {
        long hash = (edge.time() + edge.source().idCode() * 31 + edge.target().idCode()) * 0x9E3779B97F4A7C15L;
        int slot = (int) (hash >>> (Long.SIZE - CACHE_BITS));
        int start = json.size();
        if (cachedEdges[slot] == edge) {
            json.raw(cachedBytes[slot]);
        } else if (writeEdge(edge).size() - start <= MAX_CACHED_LENGTH) {
            cachedEdges[slot] = edge;
            cachedBytes[slot] = json.bytesFrom(start);
        }
    }

    private Json writeEdge(Edge edge) {
        json.open('{').name(ID).text(edge.id());
        if (edge.hasEnds()) {
            json.name(SOURCE);
            writeId(edge.source());
            json.name(TARGET);
            writeId(edge.target());
        }
        startProperties(edge.time(), edge.labels());
        if (edge.properties() instanceof TypedProperties typed) {
            typed.visitShown(properties);
        } else {
            edge.properties().asMap().forEach((name, value) -> json.name(name).value(value));
        }
        return json.close('}').close('}');
    }

    private final class Properties implements TypedProperties.Visitor {
        @Override
        public void value(String name, Value value) {
            json.name(name).value(value);
        }

        @Override
        public void number(String name, byte[] bytes, int from, int to) {
            json.name(name).raw(bytes, from, to);
        }

        @Override
        public void words(String name, byte[] bytes, int from, int to) {
            json.name(name).ascii(bytes, from, to);
        }
    }
}
