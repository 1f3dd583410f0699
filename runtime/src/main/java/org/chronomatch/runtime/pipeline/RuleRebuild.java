package org.chronomatch.runtime.pipeline;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.chronomatch.Event;
import org.chronomatch.language.Rule;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.runtime.order.Ticks;
import org.chronomatch.text.Texts;

/**
 * Builds new or changed rules beside those of a pipeline. Once its {@link #replay} has caught up with the pipeline's clock, each
 * {@linkplain #takeOver takes over}, as if it had always been there.
 *
 * <p>The log may lack old edges. For the time that the replay cannot judge, the old rule's word is taken: which quiet periods had
 * begun, and since when a group is open.
 */
public final class RuleRebuild {
    private final RuleRegistry registry;
    private final Replay replay;
    private final long droppedThrough;
    private final Map<String, OpenOccurrences> open = new HashMap<>();

    /** Call on the pipeline's thread, once it has started. The log has every edge after {@code droppedThrough}. */
    public RuleRebuild(Pipeline pipeline, List<Rule> rules, long droppedThrough) {
        registry = pipeline.rules();
        this.droppedThrough = droppedThrough;
        replay = new Replay(rules, registry.scale(), registry.settings(), this::note);
        for (Rule rule : rules) {
            open.put(rule.name(), new OpenOccurrences());
            RuleEntry fresh = entryOf(rule.name());
            if (droppedThrough != Long.MIN_VALUE) {
                registry.entry(rule.name())
                        .ifPresent(old -> fresh.alerts.followQuietPeriodsOf(
                                old.alerts, pipeline.clock().clock(), exactAfter(fresh)));
            }
        }
        if (rules.stream().map(Rule::pattern).noneMatch(RuleRebuild::remembersPastItsHistory)) {
            replay.startAt(Ticks.minus(pipeline.clock().clock(), replay.history()));
        }
    }

    private static boolean remembersPastItsHistory(TemporalPattern rule) {
        return rule.grouping().isPresent() || rule.notes().quiet().isPresent();
    }

    private RuleEntry entryOf(String rule) {
        return replay.pipeline.rules().entry(rule).orElseThrow();
    }

    /** After this time, the replay has had all the edges that a rule needs. */
    private long exactAfter(RuleEntry entry) {
        return Replay.exactAfter(droppedThrough, entry.history);
    }

    private void note(Event event) {
        OpenOccurrences own = requireNonNull(open.get(event.pattern().name()));
        own.add(event);
        long budget = registry.settings().budgets().memory();
        if (budget > 0 && own.bytes() > budget) {
            throw new TooManyAlerts(event.pattern().name());
        }
    }

    /** Ends a replay in which a rule has more open alerts than its budget of memory can hold. */
    public static final class TooManyAlerts extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private TooManyAlerts(String rule) {
            super(
                    "the rule " + Texts.quote(rule)
                            + " has too many open alerts for its budget of memory; add GROUP BY or conditions, or start with a higher --memory-budget");
        }
    }

    public Replay replay() {
        return replay;
    }

    public boolean has(String rule) {
        return open.containsKey(rule);
    }

    /**
     * Puts a rule in place of the one of its name, and returns the occurrences of its open alerts that are not held back, oldest first.
     *
     * @param isReported whether the old rule has reported the open group with some keys, which then is not held back either
     */
    public List<Event> takeOver(String rule, Predicate<List<String>> isReported) {
        RuleEntry fresh = entryOf(rule);
        long clock = replay.pipeline.clock().clock();
        registry.entry(rule).ifPresent(old -> fresh.alerts.inheritOpenGroups(old.alerts, exactAfter(fresh)));
        fresh.alerts.release(isReported);
        registry.adopt(fresh);
        requireNonNull(fresh.running).endRestore(clock);
        return requireNonNull(open.get(rule)).at(clock);
    }
}
