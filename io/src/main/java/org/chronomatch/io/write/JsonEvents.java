package org.chronomatch.io.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.math.BigInteger;
import java.util.Map;
import org.chronomatch.Event;
import org.chronomatch.Group;
import org.chronomatch.Match;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.jspecify.annotations.Nullable;

/** Turns events into JSON objects. An edge is in many matches, so the text of recent edges is kept. */
public final class JsonEvents {
    private static final int CACHED_EDGES = 1 << 12;
    private static final int MAX_CACHED_LENGTH = 1 << 10;

    private final TimeText times;
    private final StringBuilder json = new StringBuilder();
    private final @Nullable Edge[] cachedEdges = new Edge[CACHED_EDGES];
    private final String[] cachedTexts = new String[CACHED_EDGES];

    public JsonEvents(TimeText times) {
        this.times = times;
    }

    static EventWriter writer(TimeText times, OutputStream out) {
        JsonEvents events = new JsonEvents(times);
        return event -> {
            out.write(events.toJson(event).getBytes(UTF_8));
            out.write('\n');
        };
    }

    /** What the {@code event} field says. */
    static String type(Event event) {
        return event.type() == Event.Type.OCCUR ? "occur" : "expire";
    }

    public String toJson(Event event) {
        json.setLength(0);
        json.append("{\"event\":\"").append(type(event)).append("\",\"pattern\":");
        Json.appendText(json, event.pattern().name()).append(",\"time\":").append(times.json(event.time()));
        if (event.hasMatch()) {
            json.append(",\"expires\":").append(times.json(event.expires()));
        }
        if (event.group().isPresent()) {
            Group group = event.group().get();
            Json.append(json.append(",\"group\":"), group.vertices())
                    .append(",\"count\":")
                    .append(group.count());
            json.append(group.isCountCapped() ? ",\"count_capped\":true" : "");
        }
        if (event.hasMatch()) {
            appendMatch(event.match());
        }
        return json.append('}').toString();
    }

    private void appendMatch(Match match) {
        String separator = ",\"vertices\":{";
        for (Map.Entry<String, Vertex> vertex : match.vertices().entrySet()) {
            Json.appendText(json.append(separator), vertex.getKey()).append(':');
            Json.appendText(json, vertex.getValue().id());
            separator = ",";
        }
        separator = "},\"edges\":{";
        for (Map.Entry<String, Edge> edge : match.edges().entrySet()) {
            Json.appendText(json.append(separator), edge.getKey()).append(':');
            appendEdge(edge.getValue());
            separator = ",";
        }
        json.append('}');
    }

    /** An edge as events show it. */
    public static String toJson(Edge edge, TimeText times) {
        return append(new StringBuilder(), edge, times).toString();
    }

    private static StringBuilder append(StringBuilder json, Edge edge, TimeText times) {
        Json.appendText(json.append("{\"id\":"), edge.id());
        Json.appendText(json.append(",\"source\":"), edge.source().id());
        Json.appendText(json.append(",\"target\":"), edge.target().id());
        json.append(",\"time\":").append(times.json(BigInteger.valueOf(edge.time())));
        Json.append(json.append(",\"labels\":"), edge.labels());
        return Json.append(json.append(",\"properties\":"), edge.properties().asMap())
                .append('}');
    }

    @SuppressWarnings("ReferenceEquality") // each record is its own edge
    private void appendEdge(Edge edge) {
        int slot = System.identityHashCode(edge) & (CACHED_EDGES - 1);
        if (cachedEdges[slot] == edge) {
            json.append(cachedTexts[slot]);
            return;
        }
        int start = json.length();
        append(json, edge, times);
        if (json.length() - start <= MAX_CACHED_LENGTH) {
            cachedEdges[slot] = edge;
            cachedTexts[slot] = json.substring(start);
        }
    }
}
