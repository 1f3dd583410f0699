package org.chronomatch.internal.ring;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.chronomatch.concurrent.Workers;
import org.chronomatch.internal.count.BigCount;
import org.chronomatch.internal.plan.Ring;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.search.SearchOperator;
import org.chronomatch.internal.search.Workspace;

/**
 * Counts the rings of four edges that end in a stretch of the stream, all at once. As in Cai et al. (arXiv 2306.00893), each is counted at
 * its vertex of highest degree, as two wedges to the opposite vertex. So no wedge is listed through a hub.
 */
public final class RingCounter extends SearchOperator {
    private static final int VERTICES_IN_A_TASK = 16;

    /** One for each thread. */
    private final WedgePairs[] counters = new WedgePairs[tuning.threads()];

    public RingCounter(Workspace workspace, Ring ring) {
        super(workspace);
        Arrays.setAll(
                counters, thread -> new WedgePairs(ring, plan.queries().get(0).order(), window, tuning));
    }

    /**
     * Adds to a total the mappings whose newest edge is at a position or later.
     *
     * @param low the first position that is less than a window before that one
     */
    public void count(int low, int firstNew, BigCount total) {
        Stretch stretch = new Stretch(window, plan.window(), low, firstNew);
        AtomicInteger taken = new AtomicInteger();
        int threads = Math.min(counters.length, 1 + (stretch.high - low) / tuning.batchSize());
        Workers.run(threads, 1 + stretch.vertices.length / VERTICES_IN_A_TASK, () -> {
            WedgePairs own = counters[taken.getAndIncrement()];
            return task -> countTask(task, stretch, own);
        });
        for (WedgePairs counter : counters) {
            total.add(counter.rings);
            statistics.add(Statistic.WEDGES, counter.wedges);
            counter.rings.set(0);
            counter.wedges = 0;
        }
    }

    private void countTask(int task, Stretch stretch, WedgePairs counter) {
        int end = Math.min(stretch.vertices.length, (task + 1) * VERTICES_IN_A_TASK);
        for (int i = task * VERTICES_IN_A_TASK; i < end && !effort.isStopped(); i++) {
            counter.countAt(stretch.vertices[i], stretch);
        }
    }
}
