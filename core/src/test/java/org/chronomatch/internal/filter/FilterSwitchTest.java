package org.chronomatch.internal.filter;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.EnumSet;
import java.util.List;
import java.util.stream.IntStream;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.internal.plan.Optimization;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Statistics;
import org.chronomatch.internal.plan.Tuning;
import org.chronomatch.internal.window.Window;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.pattern.Ties;
import org.junit.jupiter.api.Test;

class FilterSwitchTest {
    private final Plan plan = new Plan(
            TemporalPattern.builder()
                    .edge("x", "a", "b")
                    .edge("y", "b", "c")
                    .edge("z", "c", "d")
                    .before("x", "y")
                    .before("y", "z")
                    .build(),
            TimeScale.SECONDS,
            Ties.STRICT,
            false);
    private final Tuning tuning =
            Tuning.of(EnumSet.complementOf(EnumSet.of(Optimization.LONE_EDGES, Optimization.DORMANT_EDGES)), 1);
    private final Window window = new Window(plan, tuning, false);
    private final FilterSwitch filter = new FilterSwitch(plan.queries().get(0), window, tuning, new Statistics());

    private void add(String source, String target) {
        Edge edge = Edge.of(source, target, window.end());
        window.beginBatch(EdgeBatch.of(List.of(edge)));
        filter.arrived(window.add(0, plan.roles().find(edge, false), 0));
    }

    @Test
    void oneBurstOfDeadEndsDoesNotPayForTheUpkeepAtAHubFromThenOn() {
        IntStream.range(0, 5000).forEach(i -> add("calm" + i, "quiet" + i));
        filter.noteDeadEnds(2 * filter.patience(), null);
        add("after", "burst");
        assertThat(filter.filter()).isNotNull();

        for (int i = 0; i < 1500; i++) {
            add("in" + i, "hub");
            add("hub", "out" + i);
            add("out" + i, "beyond" + i);
        }

        assertThat(filter.filter()).isNull();
    }
}
