package org.chronomatch.runtime.census;

import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.concurrent.Workers;
import org.chronomatch.pattern.Ties;

/**
 * Counts the motifs of two or three edges on up to three vertices, with no search.
 *
 * <p>It takes the stream in blocks, each of which starts with the window that the last one has left. The instances that end
 * in a block are all those in it, less those that lie wholly in that window. A block ends with its span, or when it is a few
 * windows long, so memory follows the window.
 */
final class PassCounter implements Counter {
    static final int USUAL_BLOCK = 1 << 16;

    private static final int WINDOWS_IN_A_BLOCK = 5;
    private static final int VERTICES_IN_A_TASK = 64;
    private static final int EDGES_FOR_A_THREAD = 1 << 12;

    /** @param leastBlock the number of edges below which a block is never full */
    record Settings(int size, long window, Ties ties, int threads, int leastBlock) {}

    private final Settings settings;
    private final CountTable table;
    private final Map<Shape, int[][]> cells;
    private Block block = new Block();
    private int carriedOver;
    private long span;
    private volatile boolean stopped;

    PassCounter(Settings settings, Subjects subjects, CountTable table) {
        this.settings = settings;
        this.table = table;
        cells = Credits.cellsIn(subjects);
    }

    static boolean counts(Motif motif) {
        return motif.size() <= 3 && motif.vertices() <= 3;
    }

    @Override
    public void addAll(EdgeBatch edges) {
        for (int row = 0; row < edges.size(); row++) {
            long time = edges.time(row);
            if (edges.isLoop(row)) {
                continue;
            }
            if (table.spanOf(time) != span
                    || block.size >= Math.max(settings.leastBlock, (long) WINDOWS_IN_A_BLOCK * carriedOver)) {
                countBlock(1);
                span = table.spanOf(time);
                block = block.liveAt(time, settings.window);
                carriedOver = block.size;
                countBlock(-1);
            }
            block.add(edges, row);
        }
    }

    @Override
    public void finish(long until) {
        countBlock(1);
    }

    @Override
    public void stop() {
        stopped = true;
    }

    private void countBlock(int sign) {
        if (block.size < settings.size || stopped) {
            return;
        }
        Lanes lanes = new Lanes(block);
        Reach reach = new Reach(block, settings.window, settings.ties);
        TrianglePass.Upward upward = TrianglePass.Upward.in(lanes);
        Queue<Credits> all = new ConcurrentLinkedQueue<>();
        int threads = Math.min(settings.threads, 1 + block.size / EDGES_FOR_A_THREAD);
        Workers.run(threads, 1 + lanes.vertices / VERTICES_IN_A_TASK, () -> {
            Credits credits = new Credits(cells, table, block, span, sign);
            all.add(credits);
            StarPass stars = new StarPass(lanes, reach, credits);
            TrianglePass triangles = new TrianglePass(lanes, upward, reach, credits);
            return task -> countAt(
                    task * VERTICES_IN_A_TASK,
                    Math.min(lanes.vertices, (task + 1) * VERTICES_IN_A_TASK),
                    stars,
                    triangles);
        });
        all.forEach(Credits::flush);
    }

    private void countAt(int from, int to, StarPass stars, TrianglePass triangles) {
        for (int vertex = from; vertex < to && !stopped; vertex++) {
            if (settings.size == 2) {
                stars.countTwoEdges(vertex);
            } else {
                stars.countThreeEdges(vertex);
                triangles.countFrom(vertex);
            }
        }
    }
}
