package org.chronomatch.runtime.check;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import org.chronomatch.analysis.BadValue;
import org.chronomatch.analysis.ValueCheck;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.graph.Vertex;
import org.chronomatch.language.Rule;

/** Tells which of some rules cannot use an edge. The answer for one rule never depends on the others. Immutable. */
public final class ValueChecks {
    private final List<Rule> rules;
    private final List<ValueCheck> checks = new ArrayList<>();
    private final ValueCheck.Suspicion suspicion;

    public ValueChecks(List<Rule> rules, TimeScale scale, UnaryOperator<Vertex> vertices) {
        this.rules = List.copyOf(rules);
        for (Rule rule : rules) {
            checks.add(new ValueCheck(rule.pattern(), scale, vertices));
        }
        suspicion = new ValueCheck.Suspicion(checks);
    }

    /** The rows of a batch that have {@linkplain #skipsOf skips}. */
    public BitSet rowsWithSkips(EdgeBatch batch) {
        BitSet rows = suspicion.rowsIn(batch);
        for (int row = rows.nextSetBit(0); row >= 0; row = rows.nextSetBit(row + 1)) {
            rows.set(row, !skipsOf(batch.get(row)).isEmpty());
        }
        return rows;
    }

    /** Nearly always empty, and then nothing is allocated. */
    public List<Skip> skipsOf(Edge edge) {
        if (!suspicion.fallsOn(edge)) {
            return List.of();
        }
        List<Skip> skips = new ArrayList<>();
        for (int i = 0; i < rules.size(); i++) {
            BadValue bad = checks.get(i).check(edge);
            if (bad != null) {
                skips.add(new Skip(rules.get(i), bad));
            }
        }
        return skips;
    }
}
