package org.chronomatch.language;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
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
    private static final Parameters NONE = new Parameters(Map.of(), Map.of());

    private final Map<String, String> values;
    private final Map<String, TextSet> lists;

    private Parameters(Map<String, String> values, Map<String, TextSet> lists) {
        this.values = values;
        this.lists = lists;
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
        Map<String, String> more = new TreeMap<>(values);
        more.put(name, requireNonNull(value));
        Map<String, TextSet> others = new TreeMap<>(lists);
        others.remove(name);
        return new Parameters(more, others);
    }

    /** These and a watch list, on which {@code IN} costs one look-up. Blanks around a value are left out. */
    public Parameters withList(String name, Collection<String> items) {
        Map<String, TextSet> more = new TreeMap<>(lists);
        more.put(name, TextSet.copyOf(items));
        Map<String, String> others = new TreeMap<>(values);
        others.remove(name);
        return new Parameters(others, more);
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

    /** Those that are not watch lists, as they were written. */
    public Map<String, String> values() {
        return Collections.unmodifiableMap(values);
    }

    /** The watch lists. */
    public Map<String, Set<String>> lists() {
        return Collections.unmodifiableMap(lists);
    }

    /** The names of both. */
    public Set<String> names() {
        Set<String> names = new TreeSet<>(values.keySet());
        names.addAll(lists.keySet());
        return Collections.unmodifiableSet(names);
    }

    Parameters only(Set<String> names) {
        Map<String, String> ownValues = new TreeMap<>(values);
        Map<String, TextSet> ownLists = new TreeMap<>(lists);
        ownValues.keySet().retainAll(names);
        ownLists.keySet().retainAll(names);
        return new Parameters(ownValues, ownLists);
    }
}
