package org.chronomatch.cli;

import java.io.IOException;
import java.util.ServiceLoader;
import org.chronomatch.batch.Cluster;
import org.chronomatch.batch.Job;
import org.chronomatch.batch.Outcome;
import org.chronomatch.grid.Grid;
import org.chronomatch.io.InputException;
import org.chronomatch.options.ExpirationsOption;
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
        Cluster.Request request = new Cluster.Request(
                options.stream.results.format(console), parallelism, cells != null ? cells : parallelism);

        Outcome outcome = options.stream.results.write(
                console,
                out -> cluster.list(
                        settings, request, console::note, out, times -> options.stream.report.start(settings, times)));
        return options.sumUp(options.stream.report.write(settings, outcome), settings, started, console);
    }
}
