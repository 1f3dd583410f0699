package org.chronomatch.cli;

import java.io.IOException;
import java.util.ServiceLoader;
import org.chronomatch.batch.ClusterJob;
import org.chronomatch.batch.Job;
import org.chronomatch.batch.Outcome;
import org.chronomatch.frontend.Cluster;
import org.chronomatch.frontend.options.ExpirationsOption;
import org.chronomatch.grid.Grid;
import org.chronomatch.io.InputException;
import org.chronomatch.io.write.EventWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "flink",
        description = "As match, on an embedded Flink cluster.",
        customSynopsis = "chronomatch flink (PATTERN | -e TEXT) EDGES... --parallelism N [OPTIONS]")
final class FlinkCommand implements Action {
    @Option(names = "--parallelism", paramLabel = "N", description = "Default: all cores.")
    int parallelism = Runtime.getRuntime().availableProcessors();

    @Option(
            names = "--cells",
            paramLabel = "N",
            description = "Into how many cells the work is divided. Default: the parallelism.")
    @Nullable
    Integer cells;

    @Mixin
    ExpirationsOption expirations = new ExpirationsOption();

    @Mixin
    RunOptions options = new RunOptions();

    @Override
    public int run(Console console) throws IOException {
        if (parallelism < 1 || parallelism > Grid.MAX_CELLS) {
            throw new InputException(
                    "--parallelism", "this must be from 1 to " + Grid.MAX_CELLS + ", not " + parallelism);
        }
        Cluster cluster = ServiceLoader.load(Cluster.class)
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "flink", "the archive has no Flink; run this command with ./chronomatch in a checkout"));
        long started = System.nanoTime();
        Job.Settings settings = options.settings(console, expirations.isOn(), builder -> builder);
        ClusterJob job =
                new ClusterJob(settings, cluster, new Cluster.Size(parallelism, cells != null ? cells : parallelism));
        EventWriter.Format format = options.stream.results.format(console);
        Outcome outcome = options.stream.results.write(
                console,
                out -> job.list(format, out, times -> options.stream.report.start(settings, times), console::note));
        return options.sumUp(options.stream.report.write(settings, outcome), settings, started, console);
    }
}
