package org.chronomatch.runtime.census;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntConsumer;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.concurrent.Workers;
import org.chronomatch.pattern.Ties;

/**
 * Counts all motifs of one size together, in a few passes over the lanes of each vertex.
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
    record Settings(int size, int maxVertices, long window, Ties ties, int threads, int leastBlock) {}

    private final Settings settings;
    private final CountTable table;
    private final Words words;
    private final Completions completions;
    private Block block = new Block();
    private int carriedOver;
    private long span;
    private volatile boolean stopped;

    PassCounter(Settings settings, Subjects subjects, CountTable table) {
        this.settings = settings;
        this.table = table;
        words = new Words(subjects, settings.size);
        completions = new Completions(settings.size, settings.maxVertices, table.byVertex);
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
            Credits credits = new Credits(words, table, block, span, sign);
            all.add(credits);
            List<IntConsumer> passes = passes(lanes, upward, reach, credits);
            return task -> countAt(
                    task * VERTICES_IN_A_TASK, Math.min(lanes.vertices, (task + 1) * VERTICES_IN_A_TASK), passes);
        });
        all.forEach(Credits::flush);
    }

    /** What counts the motifs at one vertex after another, for one thread. */
    private List<IntConsumer> passes(Lanes lanes, TrianglePass.Upward upward, Reach reach, Credits credits) {
        List<IntConsumer> passes = new ArrayList<>();
        passes.add(
                switch (settings.size) {
                    case 2 -> new StarPass(lanes, reach, credits)::countTwoEdges;
                    case 3 -> new StarPass(lanes, reach, credits)::countThreeEdges;
                    default -> new CouplePass(lanes, reach, credits)::countAt;
                });
        if (settings.size > 2 && settings.maxVertices > 2) {
            passes.add(
                    new TrianglePass(
                                    lanes,
                                    upward,
                                    settings.size == 3
                                            ? new TriangleSweeps(reach, credits)
                                            : new TriangleWords(reach, credits))::countFrom);
        }
        if (settings.size > 2 && settings.maxVertices >= Completions.LEAST_VERTICES) {
            passes.add(new StemPass(lanes, reach, credits, completions, settings.size, () -> stopped)::countFrom);
        }
        return passes;
    }

    private void countAt(int from, int to, List<IntConsumer> passes) {
        for (int vertex = from; vertex < to && !stopped; vertex++) {
            for (IntConsumer pass : passes) {
                pass.accept(vertex);
            }
        }
    }
}
