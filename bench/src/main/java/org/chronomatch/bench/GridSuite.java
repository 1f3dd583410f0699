package org.chronomatch.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.chronomatch.pattern.Span;

/** The paper's grid: one of size, density and window varies while the others keep their defaults. */
final class GridSuite {
    private final Bench bench;
    private final Workload workload;
    private final Markdown table = new Markdown(
            "Mean seconds (an unsolved query counts as the cap), queries solved, and the highest peak in megabytes.",
            "varied",
            "value",
            "count",
            "solved",
            "MB",
            "authors",
            "solved",
            "MB");

    private GridSuite(Bench bench) throws IOException {
        this.bench = bench;
        workload = new Workload(bench);
    }

    static void run(Bench bench) throws IOException {
        GridSuite grid = new GridSuite(bench);
        Chart bySize = new Chart("Mean time by query size, cut off at " + bench.cap + " s");
        for (int size : grid.workload.sizes()) {
            grid.cell("size", size, bySize, size, Workload.DEFAULT_DENSITY, Workload.DEFAULT_WINDOW);
        }
        bySize.write(bench.out.resolve("size.svg"));
        Chart byDensity = new Chart("Mean time by density of the order, cut off at " + bench.cap + " s");
        for (double density : bench.quick ? List.of(1.0) : List.of(0.0, 0.25, 0.5, 0.75, 1.0)) {
            grid.cell("density", density, byDensity, Workload.DEFAULT_SIZE, density, Workload.DEFAULT_WINDOW);
        }
        byDensity.write(bench.out.resolve("density.svg"));
        Chart byWindow = new Chart("Mean time by edges in the window, cut off at " + bench.cap + " s");
        for (int window : bench.quick ? List.of(10_000) : List.of(10_000, 20_000, 30_000, 40_000, 50_000)) {
            grid.cell("window", window, byWindow, Workload.DEFAULT_SIZE, Workload.DEFAULT_DENSITY, window);
        }
        byWindow.write(bench.out.resolve("window.svg"));
    }

    private void cell(String varied, Number value, Chart chart, int size, double density, int windowEdges)
            throws IOException {
        Span window = workload.window(windowEdges);
        List<Measured> ours = new ArrayList<>();
        List<Measured> theirs = new ArrayList<>();
        for (Path query : workload.queries(size, density)) {
            ours.add(Measured.ours(bench.cap, "count", query, workload.stream(), "--window", window, "--threads", 1));
            if (bench.authors != null) {
                theirs.add(Measured.of(bench.cap, bench.authors, workload.stream(), query, windowEdges));
            }
        }
        List<Object> row = new ArrayList<>(List.of(varied, value.toString()));
        row.addAll(sumUp(ours, chart, "Chronomatch", value));
        row.addAll(theirs.isEmpty() ? List.of("", "", "") : sumUp(theirs, chart, "the authors' program", value));
        table.row(row.toArray());
    }

    private static List<Object> sumUp(List<Measured> runs, Chart chart, String side, Number value) {
        double mean = runs.stream().mapToDouble(Measured::seconds).average().orElseThrow();
        chart.add(side, value, mean);
        return List.of(
                mean,
                runs.stream().filter(Measured::finished).count() + "/" + runs.size(),
                runs.stream().mapToLong(Measured::megabytes).max().orElseThrow());
    }
}
