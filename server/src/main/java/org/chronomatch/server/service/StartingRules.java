package org.chronomatch.server.service;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.chronomatch.io.InputException;
import org.chronomatch.language.Rule;
import org.chronomatch.runtime.pipeline.RuleRegistry;
import org.chronomatch.runtime.pipeline.RuleStatus;
import org.chronomatch.runtime.state.StoredRule;
import org.chronomatch.text.Texts;

/** Brings the rules that the store remembers into line with the folder's, at a start, and says what that costs. */
final class StartingRules {
    private StartingRules() {}

    /** Call before the pipeline starts. A rule that is there with the same meaning stays as it is, suspended or not. */
    static void apply(List<Rule> rules, RuleFolder folder, RuleRegistry registry, Monitoring monitoring) {
        Set<String> names = rules.stream().map(Rule::name).collect(Collectors.toSet());
        List<String> missing =
                registry.names().stream().filter(name -> !names.contains(name)).toList();
        if (!missing.isEmpty() && !folder.exists()) {
            throw new InputException(
                    folder.toString(),
                    "there is no such folder, but the state has the rules " + Texts.list(missing)
                            + "; correct --rules, or make the folder to go on without them");
        }
        missing.forEach(registry::park);
        if (!missing.isEmpty()) {
            monitoring
                    .problems()
                    .raise(
                            Problems.Kind.MISSING_RULES,
                            folder + " has no file for the rules " + Texts.list(missing)
                                    + ", so they no longer run; if that is a mistake, correct --rules and start again, and they go on with their windows",
                            Problems.AFTERMATH);
        }
        for (Rule rule : rules) {
            RuleStatus known = registry.named(rule.name()).orElse(null);
            if (known != null && !known.rule().equals(rule)) {
                monitoring
                        .log()
                        .accept(
                                "warning: the rule " + Texts.quote(rule.name())
                                        + ", or an option or a parameter of it, has changed, so it starts with an empty window");
            }
            if (known == null
                    || known.suspension() == null
                    || !StoredRule.of(known.rule()).equals(StoredRule.of(rule))) {
                registry.put(rule);
            }
        }
    }
}
