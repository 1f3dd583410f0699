package org.chronomatch.internal.aggregate;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.chronomatch.internal.plan.BoundExpression;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.internal.table.TupleTable;
import org.chronomatch.internal.window.Window;
import org.jspecify.annotations.Nullable;

/** Numbers the groups that have any state, and remembers which of them the present step has changed. */
public final class Groups {
    public static final int ABSENT = TupleTable.ABSENT;

    private static final int ANY_VERTEX = -1;
    private static final int BYTES_PER_LISTING = 96;

    private final Plan plan;
    private final Window window;
    private final TupleTable table;

    /** The groups at each of their vertices, and all of them at {@link #ANY_VERTEX}. Null unless that is asked for. */
    private final @Nullable Map<Integer, Set<Integer>> byVertex;

    private boolean[] isChanged = new boolean[0];
    private int[] changed = new int[0];
    private int changedCount;

    /** @param findsByVertex whether {@link #fitting} will be called */
    public Groups(Plan plan, Window window, boolean findsByVertex) {
        this.plan = plan;
        this.window = window;
        boolean isOneVertex = plan.keyVertices().length == 1
                && plan.expressions(0).valueKeys().isEmpty();
        table = new TupleTable(new GroupKey(plan), isOneVertex ? window::vertexCapacity : () -> 0);
        byVertex = findsByVertex ? new HashMap<>() : null;
    }

    public int size() {
        return table.size();
    }

    public long bytes() {
        return table.bytes()
                + (Integer.BYTES + 1L) * changed.length
                + (byVertex == null ? 0 : (long) BYTES_PER_LISTING * (plan.keyVertices().length + 1) * size());
    }

    /** The number of a group, or {@link #ABSENT}. Any thread may ask while none changes anything. */
    public int find(GroupKey key) {
        return table.find(key);
    }

    /** The number of a group, which it is given now if it has none. */
    public int numberOf(GroupKey key) {
        int group = table.find(key);
        if (group != ABSENT) {
            return group;
        }
        group = table.add(key);
        if (group >= changed.length) {
            changed = Arrays.copyOf(changed, table.capacity());
            isChanged = Arrays.copyOf(isChanged, table.capacity());
        }
        for (int i = -1; byVertex != null && i < plan.keyVertices().length; i++) {
            byVertex.computeIfAbsent(i < 0 ? ANY_VERTEX : key.vertex(i), vertex -> new HashSet<>())
                    .add(group);
        }
        return group;
    }

    public void remove(int group) {
        for (int i = -1; byVertex != null && i < plan.keyVertices().length; i++) {
            byVertex.computeIfPresent(
                    i < 0 ? ANY_VERTEX : table.part(group, i),
                    (vertex, there) -> there.remove(group) && there.isEmpty() ? null : there);
        }
        table.remove(group);
    }

    /** Few groups, among which are all that have the key vertices which a match has bound. */
    public Set<Integer> fitting(PartialMatch match) {
        Set<Integer> fewest = requireNonNull(byVertex).getOrDefault(ANY_VERTEX, Set.of());
        for (int vertex : plan.keyVertices()) {
            Set<Integer> there = match.isBound(vertex) ? byVertex.getOrDefault(match.image(vertex), Set.of()) : fewest;
            fewest = there.size() < fewest.size() ? there : fewest;
        }
        return fewest;
    }

    public GroupKey keyOf(int group) {
        return table.keyOf(group, new GroupKey(plan));
    }

    /** The text of each key, in the order of {@code GROUP BY}. */
    public List<String> textsOf(int group) {
        GroupKey key = keyOf(group);
        List<String> texts = new ArrayList<>();
        int vertex = 0;
        int value = 0;
        for (BoundExpression part : plan.expressions(0).keys()) {
            texts.add(
                    part.isIdentity()
                            ? window.vertexId(key.vertex(vertex++))
                            : key.value(value++).toString());
        }
        return texts;
    }

    public void markChanged(int group) {
        if (!isChanged[group]) {
            isChanged[group] = true;
            changed[changedCount++] = group;
        }
    }

    public boolean isChanged(int group) {
        return isChanged[group];
    }

    /** Takes out one of the groups that have been marked, or gives {@link #ABSENT}. */
    public int takeChanged() {
        if (changedCount == 0) {
            return ABSENT;
        }
        isChanged[changed[--changedCount]] = false;
        return changed[changedCount];
    }
}
