package org.chronomatch.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import org.chronomatch.internal.aggregate.GroupKey;
import org.junit.jupiter.api.Test;

class OpenGroupsTest {
    private record Expected(long deadline, int serial, List<Integer> vertices) {}

    @Test
    void groupsAreFoundWhileOpenAndComeDueInOrder() {
        SplittableRandom random = new SplittableRandom(1);
        OpenGroups open = new OpenGroups(2);
        NavigableSet<Expected> due =
                new TreeSet<>(Comparator.comparingLong(Expected::deadline).thenComparingInt(Expected::serial));
        Set<List<Integer>> members = new HashSet<>();
        for (int step = 0; step < 50_000; step++) {
            int[] vertices = random.ints(2, 0, 60).toArray();
            GroupKey group = GroupKey.at(vertices, 0, 2);
            List<Integer> listed = List.of(vertices[0], vertices[1]);
            long now = step / 10;

            assertThat(open.contains(group)).isEqualTo(members.contains(listed));

            if (members.add(listed)) {
                Expected expected = new Expected(now + random.nextInt(200), step, listed);
                due.add(expected);
                open.open(group, expected.deadline());
            }
            while (open.hasAnyDue(now)) {
                int number = open.nextDue();
                Expected expected = due.pollFirst();
                assertThat(List.of(
                                open.group(number).vertex(0), open.group(number).vertex(1)))
                        .isEqualTo(expected.vertices());
                open.close(number);
                members.remove(expected.vertices());
            }
            assertThat(due.isEmpty() || due.first().deadline() > now).isTrue();
        }
    }
}
