package org.chronomatch.server.service;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.chronomatch.io.InputException;
import org.chronomatch.language.Parameters;
import org.chronomatch.language.Rule;
import org.chronomatch.pattern.PatternException;
import org.chronomatch.runtime.pipeline.RuleRebuild;
import org.chronomatch.runtime.pipeline.RuleRegistry;
import org.chronomatch.runtime.state.StoredRule;
import org.chronomatch.server.cases.Audit;
import org.chronomatch.server.request.Refusal;
import org.chronomatch.text.Texts;

/** Brings the rules that the store remembers into line with the folder's, at a start, and says what that costs. */
final class StartingRules {
    private final RuleFolder folder;
    private final RuleChecker checker;
    private final Monitoring monitoring;
    private final DurableStream stream;
    private final RuleRegistry registry;
    private final boolean replays;

    StartingRules(DurableStream stream, RuleFolder folder, RuleChecker checker, Monitoring monitoring) {
        this.stream = stream;
        registry = stream.pipeline().rules();
        this.folder = folder;
        this.checker = checker;
        this.monitoring = monitoring;
        replays = checker.settings().replays();
    }

    /** Resumes the stream. The old version of a rule that has changed is parked meanwhile, since its window will not be needed. */
    void resumeWith(Parameters parameters) throws IOException {
        folder.recover(this::isStored);
        List<Rule> rules = new ArrayList<>();
        for (Map.Entry<String, Path> file : folder.files().entrySet()) {
            rules.add(checker.checked(read(file.getKey(), file.getValue(), parameters)));
        }
        warnOfGaps(rules, parameters);
        stream.rules().numberOldRules();
        parkMissing(rules);
        List<Rule> changed = new ArrayList<>();
        for (Rule rule : rules) {
            if (goesOn(rule)) {
                stream.rules().reword(rule, Audit.SERVICE);
            } else if (!staysSuspended(rule)) {
                changed.add(rule);
            }
        }
        changed.stream().map(Rule::name).filter(registry.names()::contains).forEach(registry::park);
        stream.resume();
        changed.forEach(this::put);
        stream.agreeOnCases();
    }

    private boolean isStored(String name, String text) {
        return registry.named(name)
                .filter(known -> known.rule().text().strip().equals(text.strip()))
                .isPresent();
    }

    private Rule read(String name, Path file, Parameters parameters) throws IOException {
        Rule rule;
        try {
            rule = Rule.read(file, parameters);
        } catch (PatternException refused) {
            String text = StoredRule.withPlainEscapes(new String(Files.readAllBytes(file), StandardCharsets.UTF_8));
            if (!isStored(name, text)) {
                throw refused;
            }
            monitoring
                    .log()
                    .accept("warning: " + refused.getMessage()
                            + ". An earlier release ran this rule, so it runs on with the meaning that it had");
            rule = Rule.parse(name, text, parameters);
        }
        if (rule.pattern().lacksWindow()) {
            throw new InputException(file.toString(), "the rule has no window; give it one with WITHIN");
        }
        return rule;
    }

    private void warnOfGaps(List<Rule> rules, Parameters parameters) {
        for (String name : parameters.names()) {
            if (rules.stream().noneMatch(rule -> rule.parameters().names().contains(name))) {
                monitoring.log().accept("warning: no rule has the parameter $" + name + " yet; check its spelling");
            }
        }
        if (rules.isEmpty()) {
            monitoring
                    .log()
                    .accept("warning: " + folder + " has no rule yet, so nothing is matched; PUT /rules/NAME adds one");
        }
    }

    private void parkMissing(List<Rule> rules) {
        Set<String> names = rules.stream().map(Rule::name).collect(Collectors.toSet());
        List<String> missing =
                registry.names().stream().filter(name -> !names.contains(name)).toList();
        if (missing.isEmpty()) {
            return;
        }
        if (!folder.exists()) {
            throw new InputException(
                    folder.toString(),
                    "there is no such folder, but the state has the rules " + Texts.list(missing)
                            + "; correct --rules, or make the folder to go on without them");
        }
        missing.stream()
                .filter(name -> registry.named(name).isPresent())
                .forEach(name -> stream.rules().audit(Audit.SERVICE, "stop", name));
        missing.forEach(registry::park);
        monitoring
                .problems()
                .raise(
                        Problems.Kind.MISSING_RULES,
                        folder + " has no file for the rules " + Texts.list(missing)
                                + ", so they no longer run; if that is a mistake, correct --rules and start again, and they go on with their windows",
                        Problems.AFTERMATH);
    }

    /** A replay makes up for the matches of a time when the file was missing, and applies a new quiet period to the past. */
    private boolean goesOn(Rule rule) {
        return registry.continues(rule, stream.storedScale())
                && !stream.wasSuspended(rule.name())
                && (!replays || registry.keepsQuietPeriod(rule));
    }

    private boolean staysSuspended(Rule rule) {
        return registry.named(rule.name())
                .filter(known -> known.suspension() != null
                        && StoredRule.of(known.rule()).equals(StoredRule.of(rule)))
                .isPresent();
    }

    private void put(Rule rule) {
        try {
            RuleRebuild rebuild = replays ? stream.rules().startRebuild(List.of(rule)) : null;
            if (rebuild != null) {
                stream.rules().finishReplay(rebuild);
                stream.rules().putReplayed(rule, rebuild, Audit.SERVICE);
                monitoring
                        .log()
                        .accept("the rule " + Texts.quote(rule.name()) + " has been replayed over "
                                + Texts.counted(rebuild.replay().edges(), "edge", "edges"));
                return;
            }
        } catch (Refusal | RuleRebuild.TooManyAlerts overBudget) {
            monitoring
                    .log()
                    .accept("warning: the rule " + Texts.quote(rule.name()) + " cannot be replayed within its budgets");
        }
        stream.rules().put(rule, Audit.SERVICE);
    }
}
