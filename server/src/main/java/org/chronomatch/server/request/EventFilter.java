package org.chronomatch.server.request;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.pattern.Severity;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;

/** Which events or alerts a request wants. It has to pass each parameter that is given, by any one of its values. */
public final class EventFilter {
    public static final List<String> PARAMETERS =
            List.of("pattern", "event", "severity", "vertex", "from", "to", "search");

    /** The places in an event, an alert or a case that hold the id of a vertex or the key of a group. */
    private static final Pattern VERTEX_PLACE =
            Pattern.compile("(?s)/(group|vertices)/.*|/(edge|(edges|evidence|peak_evidence)/[^/]*)/(source|target)");

    private final List<String> patterns;
    private final List<String> kinds;
    private final List<String> severities;
    private final List<String> vertices;
    private final List<String> words;
    private final TimeScale scale;
    private final @Nullable BigDecimal from;
    private final @Nullable BigDecimal to;

    public EventFilter(QueryParameters query, TimeScale scale) {
        this.scale = scale;
        patterns = query.all("pattern");
        kinds = query.choices("event", List.of("occur", "update", "expire", "suspend", "rewind"));
        severities = query.choices(
                "severity", Stream.of(Severity.values()).map(Severity::toString).toList());
        vertices = query.all("vertex");
        words = query.all("search").stream()
                .flatMap(text -> Stream.of(text.toLowerCase(Locale.ROOT).split("\\s+", -1)))
                .filter(word -> !word.isEmpty())
                .toList();
        from = bound("from", query);
        to = bound("to", query);
    }

    private @Nullable BigDecimal bound(String name, QueryParameters query) {
        String text = query.all(name).stream().findFirst().orElse(null);
        try {
            return text == null ? null : EventTimes.unitsOf(text, scale);
        } catch (DateTimeException e) {
            throw new Refusal(
                    400,
                    name + " must be a number in the stream's unit, or a date such as 2026-03-25T09:00:00Z, not "
                            + Texts.quote(String.valueOf(text)));
        }
    }

    /** Whether it has to see an alert's evidence. */
    public boolean looksAtEdges() {
        return !vertices.isEmpty() || !words.isEmpty();
    }

    public List<String> patterns() {
        return patterns;
    }

    public List<String> severities() {
        return severities;
    }

    public List<String> vertices() {
        return vertices;
    }

    /** In lower case. */
    public List<String> words() {
        return words;
    }

    /** A time in ticks that is no later than any that passes. */
    public long earliest() {
        return from == null ? Long.MIN_VALUE : EventTimes.ticksOf(from, scale);
    }

    /** A time in ticks that is no earlier than any that passes. */
    public long latest() {
        return to == null ? Long.MAX_VALUE : EventTimes.ticksOf(to, scale);
    }

    public boolean admits(TemporalPattern rule) {
        return isAmong(rule.name(), patterns)
                && isAmong(rule.notes().severity().map(Severity::toString).orElse(""), severities);
    }

    public boolean admitsTime(String time) {
        return (from == null || EventTimes.unitsOf(time, scale).compareTo(from) >= 0)
                && (to == null || EventTimes.unitsOf(time, scale).compareTo(to) <= 0);
    }

    private static boolean isAmong(String value, List<String> wanted) {
        return wanted.isEmpty() || wanted.contains(value);
    }

    public boolean passesAll() {
        return !looksAtEdges()
                && patterns.isEmpty()
                && kinds.isEmpty()
                && severities.isEmpty()
                && from == null
                && to == null;
    }

    public boolean passes(String json) {
        if (passesAll()) {
            return true;
        }
        Fields fields = new Fields();
        try (JsonParser parser = JsonTree.FACTORY.createParser(json)) {
            for (JsonToken token; (token = parser.nextToken()) != null; ) {
                if (token.isScalarValue()) {
                    fields.add(parser.getParsingContext(), parser.getText());
                } else if (token.isStructStart()
                        && !looksAtEdges()
                        && !parser.getParsingContext().getParent().inRoot()) {
                    parser.skipChildren();
                }
            }
        } catch (IOException ownText) {
            throw new UncheckedIOException(ownText);
        }
        return fields.pass();
    }

    /** What is known of one object so far. */
    private final class Fields {
        private final Map<String, String> top = new HashMap<>();
        private final List<String> unseenWords = new ArrayList<>(words);
        private boolean hasVertex = vertices.isEmpty();

        void add(JsonStreamContext place, String text) {
            if (place.getParent().inRoot()) {
                top.put(place.getCurrentName(), text);
            } else if (!hasVertex && vertices.contains(text)) {
                String path = place.pathAsPointer().toString();
                hasVertex = VERTEX_PLACE.matcher(path).matches();
            }
            if (!unseenWords.isEmpty()) {
                unseenWords.removeIf(text.toLowerCase(Locale.ROOT)::contains);
            }
        }

        boolean pass() {
            return hasVertex
                    && unseenWords.isEmpty()
                    && isAmong(top.getOrDefault("pattern", ""), patterns)
                    && isAmong(top.getOrDefault("severity", ""), severities)
                    && isAmong(top.getOrDefault("event", "occur"), kinds)
                    && (!top.containsKey("time") || admitsTime(top.get("time")));
        }
    }
}
