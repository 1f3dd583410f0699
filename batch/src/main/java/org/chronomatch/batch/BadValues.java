package org.chronomatch.batch;

import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.graph.Edge;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputException;
import org.chronomatch.io.edge.EdgeInput;
import org.chronomatch.io.edge.VertexFile;
import org.chronomatch.io.time.Timeline;
import org.chronomatch.language.Rule;
import org.chronomatch.runtime.check.Skip;
import org.chronomatch.runtime.check.ValueChecks;
import org.jspecify.annotations.Nullable;

/**
 * Reports the values that rules cannot use while their file and line are at hand. The edge itself is always passed on,
 * and the runtime keeps it from just those rules.
 *
 * <p>Under {@code --skip-bad} such a record is counted and kept. Otherwise the rule fails there, and the others go on;
 * the reading ends when none is left.
 */
final class BadValues {
    private final List<Rule> rules;
    private final Timeline timeline;
    private final VertexFile vertices;
    private final boolean skipBad;
    private final Consumer<String> notes;
    private final Map<String, Long> skippedByRule = new ConcurrentHashMap<>();
    private final Set<String> failedRules = ConcurrentHashMap.newKeySet();
    private @Nullable ValueChecks checks;
    private volatile boolean any;

    BadValues(List<Rule> rules, Timeline timeline, VertexFile vertices, boolean skipBad, Consumer<String> notes) {
        this.rules = rules;
        this.timeline = timeline;
        this.vertices = vertices;
        this.skipBad = skipBad;
        this.notes = notes;
    }

    /** Whether a rule fails at a value. One that puts its whole column in doubt is never skipped. */
    boolean isFatal(Skip skip) {
        return !skipBad || skip.value().doubtsColumn();
    }

    /** Checks the edge that an input has just given. */
    void check(Edge edge, EdgeInput input) {
        List<Skip> skips = checks().skipsOf(edge);
        if (!skips.isEmpty()) {
            any = true;
            report(skips, input);
        }
    }

    /** The rows of a batch that a {@link #check} would report. */
    BitSet rowsIn(EdgeBatch batch) {
        return checks().rowsWithSkips(batch);
    }

    /** They wait for the first edge, which decides the unit of time. */
    private ValueChecks checks() {
        if (checks == null) {
            checks = new ValueChecks(rules, timeline.scale(), vertices::describe);
        }
        return checks;
    }

    private void report(List<Skip> skips, EdgeInput input) {
        Set<String> problems = new LinkedHashSet<>();
        for (Skip skip : skips) {
            String rule = skip.rule().name();
            if (failedRules.contains(rule)) {
                continue;
            }
            if (isFatal(skip)) {
                fail(skip, input);
            } else {
                skippedByRule.merge(rule, 1L, Long::sum);
                problems.add(problem(skip));
            }
        }
        if (!problems.isEmpty()) {
            input.reject(BadRecord.of(String.join("; ", problems)));
        }
    }

    private void fail(Skip skip, EdgeInput input) {
        failedRules.add(skip.rule().name());
        InputException error = new InputException(
                input.place(), input.line(), problem(skip), !skip.value().doubtsColumn());
        if (failedRules.size() == rules.size()) {
            throw error;
        }
        notes.accept("error: " + error.withSkipHint().getMessage() + ". That rule stops here, and the others go on");
    }

    private String problem(Skip skip) {
        return rules.size() == 1 ? skip.value().problem() : skip.problem();
    }

    /** Whether any edge so far has had a value that some rule cannot use. Any thread may ask. */
    boolean hasAny() {
        return any;
    }

    Map<String, Long> skippedByRule() {
        return Map.copyOf(skippedByRule);
    }

    Set<String> failedRules() {
        return Set.copyOf(failedRules);
    }
}
