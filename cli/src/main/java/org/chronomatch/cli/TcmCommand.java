package org.chronomatch.cli;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import org.chronomatch.batch.AuthorsWindow;
import org.chronomatch.batch.InputFiles;
import org.chronomatch.batch.Job;
import org.chronomatch.frontend.Detail;
import org.chronomatch.frontend.options.OptionValues;
import org.chronomatch.language.Rule;
import org.chronomatch.pattern.Span;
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
        Rule written = RuleOptions.read(query, org.chronomatch.language.Parameters.none());
        InputFiles inputs = InputFiles.of(data);
        Span window = AuthorsWindow.of(inputs, OptionValues.atLeastOne("WINDOW_SIZE", windowSize));
        List<Rule> rules = List.of(written.withWindow(window));
        int chosen = (int) OptionValues.atLeastOne("--threads", threads);
        long started = System.nanoTime();
        BigInteger matches = new Job(
                        new Job.Settings(rules, inputs, Detail.PLAIN, builder -> builder, chosen, 0, null, null),
                        note -> {})
                .count()
                .occurrences();
        BigDecimal millis = BigDecimal.valueOf((System.nanoTime() - started) / 1000, 3);
        // The window drains at the end, so every match that occurred has expired.
        console.print("numMatches: " + matches + "\nexpiredMatches: " + matches + "\nquery processing time: " + millis
                + "ms\n");
        return Main.DONE;
    }
}
