package org.chronomatch.server.request;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.chronomatch.text.Spelling;
import org.chronomatch.text.Texts;

/** The parameters of a request's query. */
public final class QueryParameters {
    private final Map<String, List<String>> values;

    public QueryParameters(Map<String, List<String>> values) {
        this.values = values;
    }

    /** A warning for each parameter that is not among some, since a filter that is not applied passes all. */
    public List<String> warningsUnlessAmong(List<String> known) {
        return values.keySet().stream()
                .filter(name -> !known.contains(name))
                .map(name -> "there is no parameter " + Texts.quote(name) + "; " + Spelling.suggestion(name, known)
                        + (known.isEmpty() ? "this route has none" : "the parameters are " + Texts.list(known)))
                .toList();
    }

    public List<String> all(String name) {
        return values.getOrDefault(name, List.of());
    }

    /** A parameter that is {@code true} or {@code false}. One with no value is true. */
    public boolean flag(String name, boolean otherwise) {
        return all(name).isEmpty()
                ? otherwise
                : all(name).get(0).isEmpty()
                        || choices(name, List.of("true", "false")).get(0).equals("true");
    }

    /** The values of a parameter that may be repeated, or have several with commas between them. */
    public List<String> choices(String name, List<String> allowed) {
        return all(name).stream()
                .flatMap(value -> Stream.of(value.toLowerCase(Locale.ROOT).split(",", -1)))
                .map(choice -> Refusal.unlessAmong(name, choice, allowed))
                .toList();
    }

    public long number(String name, long otherwise) {
        return all(name).isEmpty() ? otherwise : parse(name, all(name).get(0));
    }

    public static long parse(String name, String text) {
        if (!text.matches("[0-9]{1,18}")) {
            throw new Refusal(400, name + " must be a whole number, not " + Texts.quote(text));
        }
        return Long.parseLong(text);
    }
}
