package org.chronomatch.runtime.check;

import org.chronomatch.analysis.BadValue;
import org.chronomatch.language.Rule;
import org.chronomatch.text.Texts;

/** A rule cannot use an edge, because of one of its values. */
public record Skip(Rule rule, BadValue value) {
    /** What is wrong and what to do. */
    public String problem() {
        return "for the rule " + Texts.quote(rule.name()) + ", " + value.problem();
    }
}
