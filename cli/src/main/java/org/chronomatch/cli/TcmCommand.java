package org.chronomatch.cli;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import org.chronomatch.io.run.AuthorsWindow;
import org.chronomatch.io.run.Inputs;
import org.chronomatch.io.run.Job;
import org.chronomatch.pattern.Span;
import org.chronomatch.pattern.TemporalPattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "tcm", description = "Count as the program of the paper's authors does, with its arguments and output.")
final class TcmCommand implements Action {
    @Parameters(index = "0", paramLabel = "DATA", description = "A data graph.")
    Path data = Path.of("");

    @Parameters(index = "1", paramLabel = "QUERY", description = "A query.")
    Path query = Path.of("");

    @Parameters(index = "2", paramLabel = "WINDOW_SIZE", description = "About how many edges the window holds.")
    long windowSize;

    @Option(names = "--threads", paramLabel = "N", description = "Default: all cores.")
    int threads = Runtime.getRuntime().availableProcessors();

    @Override
    public int run(Console console) throws IOException {
        TemporalPattern written = RuleOptions.read(query);
        Inputs inputs = Inputs.of(data);
        Span window = AuthorsWindow.of(inputs, Action.atLeastOne("WINDOW_SIZE", windowSize));
        List<TemporalPattern> rules = List.of(written.toBuilder().within(window).build());
        int chosen = (int) Action.atLeastOne("--threads", threads);
        long started = System.nanoTime();
        BigInteger matches = new Job(new Job.Settings(rules, inputs, builder -> builder, chosen, 0, null), note -> {})
                .count()
                .occurrences();
        BigDecimal millis = BigDecimal.valueOf((System.nanoTime() - started) / 1000, 3);
        // The window drains at the end, so every match that occurred has expired.
        console.print("numMatches: " + matches + "\nexpiredMatches: " + matches + "\nquery processing time: " + millis
                + "ms\n");
        return Main.DONE;
    }
}
