package org.chronomatch.generate;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.SplittableRandom;

/** Makes a stream with times 1, 2, 3 and so on, in constant memory. The same seed gives the same stream anywhere. */
public final class StreamGenerator {
    /** A parallel edge repeats one of this many recent pairs, so repeats are near in time, as in real streams. */
    private static final int RECENT_PAIRS = 1 << 12;

    /** Beyond so many labels, real ones (ports, initials) are far from even. */
    private static final int MAX_EVEN_LABELS = 32;

    /** How a stream is written. */
    public enum Format {
        TCM,
        /** SOURCE TARGET TIME, with no labels. */
        EDGES,
        /** With labels and an amount. */
        CSV
    }

    private final StreamShape shape;
    private final long seed;

    public StreamGenerator(StreamShape shape, long seed) {
        this.shape = shape;
        this.seed = seed;
    }

    public void write(Format format, OutputStream bytes) throws IOException {
        Writer out = new BufferedWriter(new OutputStreamWriter(bytes, US_ASCII), 1 << 16);
        writeHead(format, out);
        SplittableRandom random = new SplittableRandom(seed);
        int[] pairs = new int[2 * RECENT_PAIRS];
        long pairCount = 0;
        for (long time = 1; time <= shape.edges(); time++) {
            int pair;
            if (pairCount > 0 && random.nextDouble() * shape.parallel() >= 1) {
                pair = 2 * random.nextInt((int) Math.min(pairCount, RECENT_PAIRS));
            } else {
                pair = 2 * (int) (pairCount++ % RECENT_PAIRS);
                pairs[pair] = skewed(random, shape.vertices(), shape.skew());
                pairs[pair + 1] = skewed(random, shape.vertices() - 1, shape.skew());
                pairs[pair + 1] += pairs[pair + 1] >= pairs[pair] ? 1 : 0;
            }
            int label = label(random, shape.edgeLabels());
            int cents = 100 + skewed(random, 2_000_000, 3);
            out.write(line(format, pairs[pair], pairs[pair + 1], time, label, cents));
        }
        out.flush();
    }

    private void writeHead(Format format, Writer out) throws IOException {
        out.write(
                switch (format) {
                    case TCM -> "t # 0\n";
                    case EDGES -> "# synthetic stream, seed " + seed + "\n";
                    case CSV -> "source,target,time,label,amount,source_label,target_label\n";
                });
        for (int vertex = 0; format == Format.TCM && vertex < shape.vertices(); vertex++) {
            out.write("v " + vertex + " " + vertexLabel(vertex) + "\n");
        }
    }

    private String line(Format format, int source, int target, long time, int label, int cents) {
        return switch (format) {
            case TCM -> "e " + source + " " + target + " " + label + " " + time + "\n";
            case EDGES -> source + " " + target + " " + time + "\n";
            case CSV ->
                source + "," + target + "," + time + "," + label + "," + BigDecimal.valueOf(cents, 2) + ","
                        + vertexLabel(source) + "," + vertexLabel(target) + "\n";
        };
    }

    private int vertexLabel(int vertex) {
        return label(new SplittableRandom(seed * 31 + vertex).split(), shape.vertexLabels());
    }

    private static int label(SplittableRandom random, int labels) {
        return skewed(random, labels, labels <= MAX_EVEN_LABELS ? 1 : 4);
    }

    private static int skewed(SplittableRandom random, int bound, double skew) {
        return (int) (bound * StrictMath.pow(random.nextDouble(), skew));
    }
}
