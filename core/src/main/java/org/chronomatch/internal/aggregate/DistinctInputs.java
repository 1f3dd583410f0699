package org.chronomatch.internal.aggregate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.chronomatch.internal.function.Aggregate;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.BoundExpression;
import org.chronomatch.internal.plan.GroupPlan;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.plan.Statistics;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.internal.window.Window;
import org.chronomatch.value.Decimals;
import org.chronomatch.value.Value;
import org.chronomatch.value.Values;
import org.jspecify.annotations.Nullable;

/**
 * The things that one aggregate has taken in, in all groups: edges, vertices, several of them together, or distinct values.
 * Each stays until the expiry of the longest-lasting match that has it.
 *
 * <p>A thing's <em>identity</em> is a {@code long}: a packed decimal for a number, an edge or a vertex, and else its
 * {@linkplain Decimals#tagged tagged} number in a dictionary. A later match only raises a member's {@code until}; it is
 * moved to that edge's list when it comes up in its old one.
 */
final class DistinctInputs {
    private static final int TAG_BITS = 5;
    private static final int KEY_SIZE = 3;
    private static final int UNTIL = 0;
    private static final int NUMBER = 1;
    private static final int FIELDS = 2;

    final Accumulator accumulator;

    private final GroupPlan.Measure measure;
    private final Window window;
    private final Statistics statistics;
    /** Whether members are the edges at which matches expire, with the number of those matches in place of a value. */
    private final boolean weighted;

    private final GroupTable table;
    private final GroupKey probe = new GroupKey(KEY_SIZE);
    private final Dictionary dictionary = new Dictionary();
    private final DueLists due = new DueLists();
    private long[] fields = new long[0];
    /** Empty until a member has a value that its number does not say. */
    private @Nullable Value[] values = new Value[0];

    /** @param arguments those of the measure in any one query */
    DistinctInputs(
            GroupPlan.Measure measure,
            List<BoundExpression> arguments,
            boolean unique,
            Window window,
            Statistics statistics) {
        this.measure = measure;
        this.window = window;
        this.statistics = statistics;
        accumulator = Accumulator.of(measure.aggregate());
        weighted = measure.argument() == null && !unique;
        boolean ofEdges = weighted
                || (!measure.distinct()
                        && !arguments.isEmpty()
                        && Long.bitCount(arguments.get(0).edges()) == 1);
        table = ofEdges ? new DenseGroupTable(KEY_SIZE, window::slotCapacity) : new GroupTable(KEY_SIZE);
    }

    /** Takes in a match for {@code count(*)}. Where only one counts for each set of edges, that set is the thing. */
    void addMatch(int group, PartialMatch match, long until) {
        long identity = weighted ? Decimals.pack(until, 0) : identityOf(edgeSetOf(match));
        int member = find(group, identity, until);
        if (member == GroupTable.ABSENT) {
            insert(group, identity, until, 1, null);
        } else if (weighted) {
            fields[FIELDS * member + NUMBER]++;
            accumulator.change(group, 1, 1, null);
        }
    }

    private List<Long> edgeSetOf(PartialMatch match) {
        List<Long> serials = serialsOf(match.query().allEdges(), match);
        Collections.sort(serials);
        return serials;
    }

    private List<Long> serialsOf(long edges, PartialMatch match) {
        List<Long> serials = new ArrayList<>();
        for (long rest = edges; rest != 0; rest &= rest - 1) {
            serials.add(window.serial(match.position(Bits.first(rest))));
        }
        return serials;
    }

    /** Takes in what an argument names in a match, unless its value is missing. */
    void add(int group, BoundExpression argument, PartialMatch match, long until) {
        boolean byValue = measure.distinct() && !argument.isIdentity();
        // The value of an old edge is seldom in the cache, and need not be read again.
        if (!byValue
                && namesOneThing(argument)
                && find(group, identityOfThing(argument, match), until) != GroupTable.ABSENT) {
            return;
        }
        long number = 0;
        Value value = null;
        if (!argument.isIdentity() || measure.aggregate() != Aggregate.COUNT) {
            number = argument.term().code().number(match);
            if (!Decimals.isPacked(number) || accumulator.keepsValues()) {
                value = argument.term().code().value(match);
                if (value == null || !accumulator.takes(value)) {
                    return;
                }
            }
        }
        long identity = byValue ? identityOfValue(number, value) : identityOfThing(argument, match);
        if (find(group, identity, until) == GroupTable.ABSENT) {
            insert(group, identity, until, number, byValue && value != null ? Values.sameForEquals(value) : value);
        }
    }

    private long identityOfValue(long number, @Nullable Value value) {
        if (value == null) {
            return Decimals.shortest(number);
        }
        Object key = Values.keyOf(value);
        long spelt = key instanceof String text ? Decimals.parse(text, 0, text.length()) : Decimals.UNPACKED;
        return Decimals.isPacked(spelt) && spelt == Decimals.shortest(spelt) ? spelt : identityOf(key);
    }

    private static boolean namesOneThing(BoundExpression argument) {
        return argument.vertices().length + Long.bitCount(argument.edges()) == 1;
    }

    private long identityOfThing(BoundExpression argument, PartialMatch match) {
        int[] vertices = argument.vertices();
        if (namesOneThing(argument)) {
            return Decimals.pack(
                    vertices.length == 1
                            ? match.image(vertices[0])
                            : window.serial(match.position(Bits.first(argument.edges()))),
                    0);
        }
        // An argument that names nothing, such as 1, is taken once for each match.
        boolean ofMatch = vertices.length == 0 && argument.edges() == 0;
        List<Long> parts = serialsOf(ofMatch ? match.query().allEdges() : argument.edges(), match);
        for (int vertex = 0; vertex < match.query().vertexCount(); vertex++) {
            if (ofMatch || argument.names(vertex)) {
                parts.add((long) match.image(vertex));
            }
        }
        return identityOf(parts);
    }

    private long identityOf(Object key) {
        return Decimals.tagged((long) dictionary.numberOf(key) << TAG_BITS);
    }

    /** A member that is there stays at least until the given expiry. */
    private int find(int group, long identity, long until) {
        statistics.add(Statistic.MEMBERS_SOUGHT, 1);
        // Turned so that the serial number of an edge is the last part of the key.
        long key = Long.rotateRight(identity, TAG_BITS);
        int member = table.find(
                probe.set(0, group).set(1, (int) (key >> Integer.SIZE)).set(2, (int) key));
        if (member != GroupTable.ABSENT) {
            fields[FIELDS * member + UNTIL] = Math.max(fields[FIELDS * member + UNTIL], until);
        }
        return member;
    }

    /** Adds the member that the last {@link #find} did not find. */
    private void insert(int group, long identity, long until, long number, @Nullable Value value) {
        int member = table.add(probe);
        if (FIELDS * member >= fields.length) {
            fields = Arrays.copyOf(fields, Window.arraySize((long) FIELDS * table.capacity()));
        }
        fields[FIELDS * member + UNTIL] = until;
        fields[FIELDS * member + NUMBER] = number;
        if (value != null && measure.aggregate() != Aggregate.COUNT) {
            values = member < values.length ? values : Arrays.copyOf(values, table.capacity());
            values[member] = value;
        }
        if (Decimals.isTagged(identity)) {
            dictionary.hold((int) (identity >> TAG_BITS));
        }
        due.add(member, until);
        accumulator.change(group, 1, number, value);
    }

    /** Retracts the next member whose last match has expired with some edge, and gives its group; or else -1. */
    int retractOneThrough(long serial) {
        for (int member; (member = due.takeThrough(serial)) != DueLists.NONE; ) {
            if (fields[FIELDS * member + UNTIL] <= serial) {
                return remove(member);
            }
            due.add(member, fields[FIELDS * member + UNTIL]);
        }
        return -1;
    }

    private int remove(int member) {
        int group = table.part(member, 0);
        long key = (long) table.part(member, 1) << Integer.SIZE | Integer.toUnsignedLong(table.part(member, 2));
        long identity = Long.rotateLeft(key, TAG_BITS);
        long number = fields[FIELDS * member + NUMBER];
        Value value = member < values.length ? values[member] : null;
        accumulator.change(group, weighted ? -number : -1, number, value);
        if (value != null) {
            values[member] = null;
        }
        if (Decimals.isTagged(identity)) {
            dictionary.release((int) (identity >> TAG_BITS));
        }
        table.remove(member);
        return group;
    }
}
