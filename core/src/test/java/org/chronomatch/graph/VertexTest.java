package org.chronomatch.graph;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.chronomatch.StreamMatcher;
import org.chronomatch.pattern.Grouping;
import org.chronomatch.pattern.TemporalPattern;
import org.junit.jupiter.api.Test;

/** Short ids are packed, numeric ones are numbers and the rest are strings, and none of that may show. */
class VertexTest {
    private static final String CHARACTERS = "0019a.\0\u007f\u0080é";

    static List<String> ids(long seed, int count) {
        SplittableRandom random = new SplittableRandom(seed);
        List<String> ids = new ArrayList<>();
        while (ids.size() < count) {
            int alphabet = random.nextInt(1, CHARACTERS.length() + 1);
            StringBuilder id = new StringBuilder();
            random.ints(random.nextInt(22), 0, alphabet).forEach(index -> id.append(CHARACTERS.charAt(index)));
            ids.add(id.toString());
        }
        return ids;
    }

    @Test
    void twoVerticesAreEqualJustWhenTheirIdsAre() {
        List<String> ids = ids(1, 600);
        for (String id : ids) {
            Vertex cut = Vertex.of("<" + id + ">", 1, id.length() + 1);

            assertThat(ids.stream().filter(other -> Vertex.of(other).equals(cut)))
                    .isNotEmpty()
                    .containsOnly(id);
            assertThat(cut.id()).isEqualTo(id);
            assertThat(cut).hasSameHashCodeAs(Vertex.of(id));
        }
    }

    @Test
    void aWindowGivesEachIdBackWhileItsNumbersAreReclaimed() {
        List<String> ids = ids(2, 20_000);
        List<String> expected = new ArrayList<>();
        Map<String, Integer> lastSeen = new HashMap<>();
        List<String> opened = new ArrayList<>();
        TemporalPattern active = TemporalPattern.builder()
                .edge("x", "a", "b")
                .within(300)
                .groupBy(Grouping.by("a"))
                .build();
        StreamMatcher matcher = StreamMatcher.builder(active)
                .listener(event ->
                        opened.add(event.group().orElseThrow().vertices().get("a")))
                .build();

        for (int time = 0; time < ids.size(); time++) {
            matcher.add(Edge.of(ids.get(time), "target", time));
            Integer last = lastSeen.put(ids.get(time), time);
            if (last == null || time - last >= 300) {
                expected.add(ids.get(time));
            }
        }

        assertThat(opened).isEqualTo(expected);
    }
}
