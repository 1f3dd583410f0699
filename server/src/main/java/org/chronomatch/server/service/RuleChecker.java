package org.chronomatch.server.service;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.io.InputException;
import org.chronomatch.io.edge.VertexFile;
import org.chronomatch.language.Rule;
import org.chronomatch.runtime.check.Requirements;
import org.chronomatch.runtime.check.RuleWarning;
import org.chronomatch.runtime.match.RunningRule;
import org.chronomatch.text.Texts;

/** Gives rules the service's options, and refuses those that could not run. */
record RuleChecker(ServiceSettings settings, VertexFile vertices) {
    Rule checked(Rule written) {
        Rule rule = settings.meaning().apply(written).withZone(settings.input().zone());
        RunningRule.builder(rule).timeScale(new TimeScale(TimeUnit.SECONDS, 9)).build();
        for (RuleWarning lack : new Requirements(List.of(rule)).lackingInVertices(vertices.catalog())) {
            throw new InputException("rule " + Texts.quote(rule.name()), lack.text());
        }
        return rule;
    }
}
