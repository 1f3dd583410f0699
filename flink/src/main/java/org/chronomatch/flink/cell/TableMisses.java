package org.chronomatch.flink.cell;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.common.accumulators.ListAccumulator;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.chronomatch.language.Rule;
import org.chronomatch.runtime.check.MissingKeys;

/** Tells of the keys that one task has sought in vain in a rule's tables: as a metric while it runs, and by name when it ends. */
public final class TableMisses {
    private static final String ACCUMULATOR = "keys without row in ";

    private final Rule rule;
    private final RuntimeContext context;

    TableMisses(Rule rule, RuntimeContext context) {
        this.rule = rule;
        this.context = context;
        context.getMetricGroup()
                .gauge(
                        "keysWithoutRow",
                        () -> rule.parameters().keysWithoutRow().values().stream()
                                .mapToInt(Set::size)
                                .sum());
    }

    /** Call when the task closes. */
    void handOver() {
        rule.parameters().keysWithoutRow().forEach((table, keys) -> {
            // The operators of one task share its accumulators.
            if (context.getAccumulator(ACCUMULATOR + table) == null) {
                context.addAccumulator(ACCUMULATOR + table, new ListAccumulator<String>());
            }
            keys.forEach(context.<String, ArrayList<String>>getAccumulator(ACCUMULATOR + table)::add);
        });
    }

    /** Gathers those of all tasks of a job that has ended. */
    public static void collect(JobExecutionResult result, MissingKeys into) {
        for (String name : result.getAllAccumulatorResults().keySet()) {
            if (name.startsWith(ACCUMULATOR)) {
                into.add(name.substring(ACCUMULATOR.length()), result.<List<String>>getAccumulatorResult(name));
            }
        }
    }
}
