package org.chronomatch.io.write;

import java.io.OutputStream;
import java.util.OptionalLong;
import org.chronomatch.Event;
import org.chronomatch.Group;
import org.chronomatch.Match;
import org.chronomatch.graph.Edge;
import org.chronomatch.io.row.Row;
import org.chronomatch.pattern.Notes;
import org.chronomatch.pattern.TemporalPattern;
import org.jspecify.annotations.Nullable;

/** Turns events into JSON objects. An edge is in many matches, so the bytes of recent edges are kept. */
public final class JsonEvents {
    private static final int CACHE_BITS = 12;
    private static final int MAX_CACHED_LENGTH = 1 << 10;

    private final TimeText times;
    private final Json json = new Json();
    private final @Nullable Edge[] cachedEdges = new Edge[1 << CACHE_BITS];
    private final byte[][] cachedBytes = new byte[1 << CACHE_BITS][];

    public JsonEvents(TimeText times) {
        this.times = times;
    }

    static EventWriter writer(TimeText times, OutputStream out) {
        JsonEvents events = new JsonEvents(times);
        return event -> events.writeEvent(event, false).close('\n').writeTo(out);
    }

    /** What the {@code event} field says. */
    static String type(Event event) {
        return event.type() == Event.Type.OCCUR ? "occur" : "expire";
    }

    public String toJson(Event event) {
        return writeEvent(event, false).toString();
    }

    /** As {@link #toJson(Event)}, but the expiry of a group has the evidence of its peak. */
    public String toFullJson(Event event) {
        return writeEvent(event, true).toString();
    }

    /** A group that is open, with no more than so many of its edges. */
    public String openGroup(TemporalPattern rule, Group group, long since, OptionalLong peak, int evidence) {
        json.clear().open('{').name("pattern").text(rule.name());
        times.write(since, json.name("since"));
        writeNotes(rule.notes());
        writeGroup(group, peak);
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
        json.clear().open('{').name("event").text("suspend").name("pattern").text(rule);
        times.write(clock, json.name("time"));
        times.write(since, json.name("since"));
        return json.name("reason").text(reason).close('}').toString();
    }

    private Json writeEvent(Event event, boolean full) {
        boolean occurs = event.type() == Event.Type.OCCUR;
        json.clear().open('{').name("event").text(type(event));
        json.name("pattern").text(event.pattern().name());
        times.write(event.time(), json.name("time"));
        if (event.hasMatch()) {
            times.write(event.expires(), json.name("expires"));
        }
        writeNotes(event.pattern().notes());
        if (event.suppressed() > 0) {
            json.name("suppressed").number(event.suppressed());
        }
        Group group = event.group().orElse(null);
        if (group != null) {
            writeGroup(group, occurs ? OptionalLong.empty() : group.peak());
        }
        if (occurs && !event.pattern().returned().isEmpty()) {
            json.name("values").value(ReturnedValues.of(event, times));
        }
        if (event.hasMatch()) {
            writeMatch(event.match());
        }
        if (group != null && !group.evidence().isEmpty() && (full || occurs)) {
            writeEvidence(group, Integer.MAX_VALUE);
        }
        return json.close('}');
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
        json.name("vertices").open('{');
        match.vertices().forEach((name, vertex) -> json.name(name).text(vertex.id()));
        json.close('}').name("edges").open('{');
        match.edges().forEach(this::writeCachedEdge);
        json.close('}');
    }

    @SuppressWarnings("ReferenceEquality") // each record is its own edge
    private void writeCachedEdge(String name, Edge edge) {
        long hash = (edge.time() + edge.source().idCode() * 31 + edge.target().idCode()) * 0x9E3779B97F4A7C15L;
        int slot = (int) (hash >>> (Long.SIZE - CACHE_BITS));
        int start = json.name(name).size();
        if (cachedEdges[slot] == edge) {
            json.raw(cachedBytes[slot]);
        } else if (writeEdge(edge).size() - start <= MAX_CACHED_LENGTH) {
            cachedEdges[slot] = edge;
            cachedBytes[slot] = json.bytesFrom(start);
        }
    }

    private Json writeEdge(Edge edge) {
        json.open('{').name("id").text(edge.id());
        if (edge.hasEnds()) {
            json.name("source").text(edge.source().id());
            json.name("target").text(edge.target().id());
        }
        times.write(edge.time(), json.name("time"));
        json.name("labels").value(edge.labels()).name("properties").open('{');
        if (edge.properties() instanceof Row row) {
            row.forEachShown(this::writeProperty);
        } else {
            edge.properties().asMap().forEach(this::writeProperty);
        }
        return json.close('}').close('}');
    }

    private void writeProperty(String name, Object value) {
        json.name(name).value(value);
    }
}
