package org.chronomatch.runtime.pipeline;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.language.Rule;
import org.chronomatch.runtime.check.Skip;
import org.chronomatch.runtime.check.ValueChecks;
import org.chronomatch.runtime.match.MatchSettings;
import org.chronomatch.runtime.state.SequencedEdge;
import org.jspecify.annotations.Nullable;

/** Gives rules their windows back, a batch at a time, so that an edge which no rule wants is soon garbage. */
final class WindowRestorer {
    private static final int BATCH = 2048;

    private final List<RuleEntry> entries;
    private final Supplier<ValueChecks> newChecks;
    private @Nullable ValueChecks checks;
    private final List<SequencedEdge> batch = new ArrayList<>();
    private final List<List<Skip>> skips = new ArrayList<>();

    /** @param entries those that are running */
    WindowRestorer(List<RuleEntry> entries, TimeScale scale, MatchSettings settings) {
        this.entries = entries;
        newChecks =
                () -> new ValueChecks(entries.stream().map(entry -> entry.rule).toList(), scale, settings.vertices());
    }

    /** Takes the next edge in order of time. */
    void add(SequencedEdge edge) {
        checks = checks != null ? checks : newChecks.get();
        batch.add(edge);
        skips.add(checks.skipsOf(edge.edge()));
        if (batch.size() == BATCH) {
            finishAt(edge.time());
        }
    }

    /** Hands over what is left, and moves the rules' clocks to a time. */
    void finishAt(long clock) {
        for (RuleEntry entry : entries) {
            List<Edge> own = new ArrayList<>(batch.size());
            for (int i = 0; i < batch.size(); i++) {
                if (entry.progress.sees(batch.get(i)) && !isAmong(entry.rule, skips.get(i))) {
                    own.add(batch.get(i).edge());
                }
            }
            requireNonNull(entry.running).restore(own, clock);
        }
        batch.clear();
        skips.clear();
    }

    private static boolean isAmong(Rule rule, List<Skip> skips) {
        return !skips.isEmpty()
                && skips.stream().anyMatch(skip -> skip.rule().name().equals(rule.name()));
    }
}
