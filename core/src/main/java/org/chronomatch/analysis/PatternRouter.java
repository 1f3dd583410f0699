package org.chronomatch.analysis;

import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.column.PropertyColumn;
import org.chronomatch.column.WordTable;
import org.chronomatch.graph.Attributes;
import org.chronomatch.graph.Vertex;
import org.chronomatch.internal.condition.Accessors;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.value.Decimals;
import org.chronomatch.value.ListValue;
import org.chronomatch.value.NumberValue;
import org.chronomatch.value.TextValue;
import org.chronomatch.value.TruthValue;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * Tells which of many patterns can use an edge, at a cost that follows the labels and properties that they select by, and
 * not their number. It may name a pattern that cannot after all, and never leaves one out that can. Safe on any number of
 * threads.
 */
public final class PatternRouter {
    private final BitSet unselective = new BitSet();
    private final Table[] tables;

    /** The patterns that select by one property, or by labels, under the constants that they ask for. */
    private static final class Table {
        final boolean atVertex;
        final @Nullable String property;
        private final WordTable<BitSet> byText = new WordTable<>();
        private final Map<Long, BitSet> byNumber = new HashMap<>();
        private final BitSet all = new BitSet();

        Table(boolean atVertex, @Nullable String property) {
            this.atVertex = atVertex;
            this.property = property == null ? null : property.intern();
        }

        void add(Value constant, int pattern) {
            BitSet patterns = constant instanceof NumberValue number
                    ? byNumber.computeIfAbsent(Decimals.shortest(number.packed()), key -> new BitSet())
                    : byText.computeIfAbsent(constant.text(), BitSet::new);
            patterns.set(pattern);
            all.set(pattern);
        }

        void route(EdgeBatch edges, int row, BitSet patterns) {
            if (atVertex) {
                route(edges.source(row), patterns);
                route(edges.target(row), patterns);
            } else if (property == null || edges.isListed()) {
                route(
                        edges.labels(row),
                        property == null ? Attributes.none() : edges.get(row).properties(),
                        patterns);
            } else {
                route(edges.column(property), row, patterns);
            }
        }

        private void route(PropertyColumn column, int row, BitSet patterns) {
            if (Decimals.isTagged(column.code(row))) {
                addTo(patterns, byText.get(column, row));
            } else {
                route(column.value(row), patterns);
            }
        }

        private void route(Vertex vertex, BitSet patterns) {
            if ("id".equals(property)) {
                route(TextValue.fixed(vertex.id()), patterns);
            } else {
                route(vertex.labels(), vertex.properties(), patterns);
            }
        }

        private void route(List<String> labels, Attributes properties, BitSet patterns) {
            if (property != null) {
                route(Accessors.valueOf(properties, property), patterns);
                return;
            }
            for (int i = 0; i < labels.size(); i++) {
                addTo(patterns, byText.get(labels.get(i)));
            }
        }

        private void route(@Nullable Value value, BitSet patterns) {
            if (value instanceof ListValue list) {
                list.items().forEach(item -> route(item, patterns));
            } else if (value instanceof TruthValue) {
                // It equals any of many words and numbers.
                patterns.or(all);
            } else if (value != null) {
                addTo(patterns, byText.isEmpty() ? null : byText.get(value.text()));
                addTo(patterns, byNumber.isEmpty() ? null : withNumber(value.asNumber()));
            }
        }

        private @Nullable BitSet withNumber(@Nullable NumberValue number) {
            if (number == null) {
                return null;
            }
            return Decimals.isPacked(number.packed()) ? byNumber.get(Decimals.shortest(number.packed())) : all;
        }

        private static void addTo(BitSet patterns, @Nullable BitSet more) {
            if (more != null) {
                patterns.or(more);
            }
        }
    }

    public PatternRouter(List<TemporalPattern> patterns) {
        Map<String, Table> byName = new LinkedHashMap<>();
        for (int pattern = 0; pattern < patterns.size(); pattern++) {
            List<Selector> selectors = Selector.of(patterns.get(pattern));
            unselective.set(pattern, selectors.isEmpty());
            for (Selector selector : selectors) {
                String name = selector.atVertex() + (selector.property() == null ? "" : "." + selector.property());
                byName.computeIfAbsent(name, key -> new Table(selector.atVertex(), selector.property()))
                        .add(selector.constant(), pattern);
            }
        }
        tables = byName.values().toArray(new Table[0]);
    }

    /** Whether every pattern gets every edge. */
    public boolean selectsNothing() {
        return tables.length == 0;
    }

    /** Sets the numbers of the patterns that may use the edge in a row, and clears the others. */
    public void route(EdgeBatch edges, int row, BitSet patterns) {
        patterns.clear();
        patterns.or(unselective);
        for (Table table : tables) {
            table.route(edges, row, patterns);
        }
    }
}
