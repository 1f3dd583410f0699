package org.chronomatch.generate;

import java.util.LinkedHashMap;
import java.util.Map;
import org.chronomatch.io.InputException;

/**
 * The size and shape of a synthetic stream.
 *
 * @param parallel the mean number of edges between two vertices that have any
 * @param skew 1 draws vertices evenly; above that, the first of them become hubs
 */
public record StreamShape(long edges, int vertices, int vertexLabels, int edgeLabels, double parallel, double skew) {
    public static final StreamShape DEFAULT = new StreamShape(100_000, 10_000, 5, 3, 1.5, 2);

    private static final double PRESET_SKEW = 2.5;

    /** Stand-ins for the paper's six data sets, with the sizes that its table of data sets gives. */
    public static Map<String, StreamShape> presets() {
        Map<String, StreamShape> presets = new LinkedHashMap<>();
        presets.put("synthetic-netflow", new StreamShape(15_960_000, 370_000, 1, 346_672, 27.6, PRESET_SKEW));
        presets.put("synthetic-wiki-talk", new StreamShape(7_830_000, 1_140_000, 365, 1, 2.37, PRESET_SKEW));
        presets.put("synthetic-superuser", new StreamShape(1_440_000, 190_000, 5, 3, 1.56, PRESET_SKEW));
        presets.put("synthetic-stackoverflow", new StreamShape(63_500_000, 2_600_000, 5, 3, 1.75, PRESET_SKEW));
        presets.put("synthetic-yahoo", new StreamShape(3_180_000, 100_000, 5, 1, 3.51, PRESET_SKEW));
        presets.put("synthetic-lsbench", new StreamShape(21_040_000, 13_120_000, 11, 19, 1, PRESET_SKEW));
        return presets;
    }

    public StreamShape {
        if (edges < 0
                || vertices < 2
                || vertexLabels < 1
                || edgeLabels < 1
                || !(parallel >= 1 && skew >= 1 && skew <= 10)) {
            throw new InputException(
                    "generate stream",
                    "a stream needs 0 or more edges, 2 or more vertices, 1 or more"
                            + " labels of each kind, --parallel of 1 or more and --skew from 1 to 10");
        }
    }
}
