package org.chronomatch.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.chronomatch.StreamMatcher;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.grid.Grid;
import org.chronomatch.io.InputException;
import org.chronomatch.language.Rule;
import org.chronomatch.runtime.match.RunningRule;
import org.chronomatch.text.Texts;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "explain",
        description = "Show a pattern, its order, where its conditions are tested, and its DAG.",
        customSynopsis = "chronomatch explain (PATTERN | -e TEXT) [OPTIONS]")
final class ExplainCommand implements Action {
    @Parameters(paramLabel = "PATTERN", description = ".pattern files, folders of them or a TCM query.")
    List<String> arguments = new ArrayList<>();

    @Mixin
    RuleOptions rules = new RuleOptions();

    @Option(names = "--dot", description = "Print a graph for Graphviz.")
    boolean dot;

    @Option(
            names = {"--cells", "--parallelism"},
            paramLabel = "N",
            description = "Show the shares of so many cells on Flink. Default: 16.")
    int cells = 16;

    @Override
    public int run(Console console) throws IOException {
        if (!rules.afterPattern(arguments).isEmpty()) {
            throw new InputException(
                    "PATTERN", "this takes rules, by their files or by -e, and no edges; leave the others out");
        }
        StringJoiner text = new StringJoiner("\n");
        for (Rule rule : rules.load(arguments, false)) {
            StreamMatcher.Builder builder = RunningRule.builder(rule);
            // Ticks as fine as those of most streams, so that a gap of half a second is not shown as one of a second.
            builder.timeScale(new TimeScale(TimeUnit.SECONDS, 9));
            text.add(
                    dot
                            ? builder.explainAsDot()
                            : builder.explain() + "Flink shares  " + Grid.best(rule.pattern(), TimeScale.SECONDS, cells)
                                    + "\n");
        }
        console.print(text.toString()
                .lines()
                .map(line -> Texts.printable(line) + "\n")
                .collect(Collectors.joining()));
        return Main.DONE;
    }
}
