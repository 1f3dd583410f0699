package org.chronomatch.runtime.backtest;

import java.util.Map;
import java.util.StringJoiner;
import org.chronomatch.language.Rule;

/**
 * A rule with one choice of values for the parameters that are swept.
 *
 * @param values as they were written, by name and in the order of the sweeps
 */
public record Variant(Rule rule, Map<String, String> values) {
    /** For messages, as in {@code fan-in (n=3)}. */
    String title() {
        StringJoiner title = new StringJoiner(", ", rule.name() + " (", ")").setEmptyValue(rule.name());
        values.forEach((name, value) -> title.add(name + "=" + value));
        return title.toString();
    }
}
