package org.chronomatch.language;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.chronomatch.value.LookupTable;
import org.chronomatch.value.TextSet;

/**
 * Values for the {@code $names} in rules, which take the place of their {@code PARAM} defaults. Immutable.
 *
 * <pre>{@code
 * Parameters given = Parameters.none().with("least", "9000").withList("exchanges", accounts);
 * Rule mule = Rule.parse("mule", text, given);
 * }</pre>
 */
public final class Parameters {
    private static final Parameters NONE = new Parameters(Map.of());

    /** Each is a {@code String}, a {@link TextSet} or a {@link LookupTable}. */
    private final Map<String, Object> given;

    private Parameters(Map<String, Object> given) {
        this.given = given;
    }

    /** No values, so that every default holds. */
    public static Parameters none() {
        return NONE;
    }

    /**
     * These and one more, written as on a command line: a number, a span such as {@code 2h}, {@code true} or {@code false},
     * a list such as {@code [22, 23]}, or else text. What is in 'quotes' is always text.
     */
    public Parameters with(String name, String value) {
        return plus(name, requireNonNull(value));
    }

    /** These and a watch list, on which {@code IN} costs one look-up. Blanks around a value are left out. */
    public Parameters withList(String name, Collection<String> items) {
        return plus(name, TextSet.copyOf(items));
    }

    /** As {@link #withList}, from a file with one value a line, in UTF-8, UTF-16 or Latin-1. Double quotes around a line are left out. */
    public Parameters withListFrom(String name, Path file) throws IOException {
        String text = Patterns.decode(Files.readAllBytes(file));
        String lines = text.startsWith("\uFEFF") ? text.substring(1) : text;
        return withList(
                name,
                TextSet.ofLines(
                        lines.indexOf('"') < 0 ? lines : lines.replaceAll("(?m)^\\h*\"([^\"\\r\\n]*)\"\\h*$", "$1")));
    }

    /**
     * These and a table, which a rule reads as {@code $name[key]} or {@code $name[key, time]}.
     *
     * @param rows each has a key, a value, and perhaps the time from which it holds: a date in ISO 8601, or a number in the stream's unit
     * @throws IllegalArgumentException if a key is missing or comes twice for one time, or a time is none
     */
    public Parameters withTable(String name, List<List<String>> rows) {
        return plus(name, LookupTable.copyOf(rows));
    }

    /** Those that are neither watch lists nor tables, as they were written. */
    public Map<String, String> values() {
        return ofType(String.class);
    }

    /** The watch lists. */
    public Map<String, Set<String>> lists() {
        return Collections.unmodifiableMap(ofType(TextSet.class));
    }

    /** The tables. */
    public Map<String, List<List<String>>> tables() {
        return Collections.unmodifiableMap(ofType(LookupTable.class));
    }

    /** For each table in which rules have sought keys in vain so far, up to 100,000 of those keys. */
    public Map<String, Set<String>> keysWithoutRow() {
        Map<String, Set<String>> missing = new TreeMap<>();
        ofType(LookupTable.class).forEach((name, table) -> missing.put(name, table.missingKeys()));
        missing.values().removeIf(Set::isEmpty);
        return Collections.unmodifiableMap(missing);
    }

    /** The names of all. */
    public Set<String> names() {
        return Collections.unmodifiableSet(given.keySet());
    }

    Parameters only(Set<String> names) {
        Map<String, Object> own = new TreeMap<>(given);
        own.keySet().retainAll(names);
        return new Parameters(own);
    }

    private Parameters plus(String name, Object value) {
        Map<String, Object> more = new TreeMap<>(given);
        more.put(name, value);
        return new Parameters(more);
    }

    private <T> Map<String, T> ofType(Class<T> type) {
        Map<String, T> found = new TreeMap<>();
        given.forEach((name, value) -> {
            if (type.isInstance(value)) {
                found.put(name, type.cast(value));
            }
        });
        return Collections.unmodifiableMap(found);
    }
}
