package org.chronomatch.runtime.state;

import java.io.Serializable;
import org.chronomatch.language.Rule;
import org.chronomatch.pattern.Span;
import org.chronomatch.pattern.Ties;

/**
 * A {@link Rule} as it is stored and sent: its text and options, from which it is read anew.
 *
 * @param window in place of the text's own, or empty
 */
public record StoredRule(String name, String text, String window, boolean undirected, Ties ties, boolean unique)
        implements Serializable {
    public static StoredRule of(Rule rule) {
        return new StoredRule(
                rule.name(),
                rule.text(),
                rule.windowOverride().map(Span::toString).orElse(""),
                rule.isUndirected(),
                rule.ties(),
                rule.isUnique());
    }

    public static StoredRule of(Fact fact) {
        return new StoredRule(
                fact.name(), fact.text(0), fact.text(1), fact.flag(2), Ties.valueOf(fact.text(3)), fact.flag(4));
    }

    public Fact toFact() {
        return Fact.of(Fact.Key.of(Fact.Kind.RULE, name), text, window, undirected, ties.name(), unique);
    }

    /**
     * Reads the rule anew.
     *
     * @throws org.chronomatch.pattern.PatternException if the text is no rule
     */
    public Rule toRule() {
        Rule written = Rule.parse(name, text).withTies(ties).withUnique(unique);
        Rule turned = undirected ? written.undirected() : written;
        return window.isEmpty() ? turned : turned.withWindow(Span.parse(window));
    }
}
