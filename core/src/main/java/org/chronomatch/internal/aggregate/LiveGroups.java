package org.chronomatch.internal.aggregate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.chronomatch.internal.plan.BoundExpression;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.internal.window.Window;
import org.chronomatch.value.Value;
import org.chronomatch.value.Values;

/** Numbers the groups that have a live match by their keys, and knows until when each has one. */
final class LiveGroups {
    static final int NO_GROUP = -1;
    private static final long ENDED = -1;

    private final Window window;
    /** For each key, whether it is a vertex. Any other stands in the table as its number in the dictionary. */
    private final boolean[] isVertex;

    private final GroupTable table;
    private final GroupKey probe;
    private final Object[] probedValues;
    private final Dictionary dictionary = new Dictionary();
    private final DueLists due = new DueLists();
    private long[] until = new long[0];

    LiveGroups(List<BoundExpression> keys, Window window) {
        this.window = window;
        isVertex = new boolean[keys.size()];
        for (int key = 0; key < isVertex.length; key++) {
            isVertex[key] = keys.get(key).isIdentity();
        }
        table = keys.size() == 1 && isVertex[0]
                ? new DenseGroupTable(1, window::vertexCapacity)
                : new GroupTable(keys.size());
        probe = new GroupKey(keys.size());
        probedValues = new Object[keys.size()];
    }

    /** Every group's number is below this. */
    int capacity() {
        return table.capacity();
    }

    int size() {
        return table.size();
    }

    /** The group of a match that has been {@linkplain #enter entered}, or {@link #NO_GROUP}. */
    int find(List<BoundExpression> keys, PartialMatch match) {
        return probe(keys, match) ? table.find(probe) : NO_GROUP;
    }

    /** False if a key is missing. */
    private boolean probe(List<BoundExpression> keys, PartialMatch match) {
        for (int key = 0; key < isVertex.length; key++) {
            if (!isVertex[key]) {
                Value value = keys.get(key).term().code().value(match);
                if (value == null || Values.isGap(value)) {
                    return false;
                }
                probedValues[key] = Values.keyOf(value);
            }
        }
        for (int key = 0; key < isVertex.length; key++) {
            probe.set(
                    key,
                    isVertex[key] ? match.image(keys.get(key).vertices()[0]) : dictionary.numberOf(probedValues[key]));
        }
        return true;
    }

    /** The group of a match that lasts until some edge expires, which is made if it is new; or {@link #NO_GROUP}. */
    int enter(List<BoundExpression> keys, PartialMatch match, long serial) {
        if (!probe(keys, match)) {
            return NO_GROUP;
        }
        int group = table.find(probe);
        if (group != GroupTable.ABSENT) {
            until[group] = Math.max(until[group], serial);
            return group;
        }
        group = table.add(probe);
        until = group < until.length ? until : Arrays.copyOf(until, table.capacity());
        until[group] = serial;
        due.add(group, serial);
        for (int key = 0; key < isVertex.length; key++) {
            if (!isVertex[key]) {
                dictionary.hold(table.part(group, key));
            }
        }
        return group;
    }

    /** The next group whose last match has expired with some edge, or {@link #NO_GROUP}. It stays until it is removed. */
    int endOneThrough(long serial) {
        for (int group; (group = due.takeThrough(serial)) != DueLists.NONE; ) {
            if (until[group] <= serial) {
                until[group] = ENDED;
                return group;
            }
            due.add(group, until[group]);
        }
        return NO_GROUP;
    }

    boolean isLive(int group) {
        return until[group] != ENDED;
    }

    void remove(int group) {
        for (int key = 0; key < isVertex.length; key++) {
            if (!isVertex[key]) {
                dictionary.release(table.part(group, key));
            }
        }
        table.remove(group);
    }

    /** The vertices of a group that has no other keys. */
    GroupKey verticesOf(int group) {
        return table.group(group);
    }

    List<String> keysOf(int group) {
        List<String> texts = new ArrayList<>();
        for (int key = 0; key < isVertex.length; key++) {
            int part = table.part(group, key);
            texts.add(
                    isVertex[key]
                            ? window.vertexId(part)
                            : dictionary.object(part).toString());
        }
        return texts;
    }
}
