package org.chronomatch.cli;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.chronomatch.batch.BacktestJob;
import org.chronomatch.batch.CensusJob;
import org.chronomatch.batch.Job;
import org.chronomatch.batch.Losses;
import org.chronomatch.batch.Outcome;
import org.chronomatch.frontend.Ending;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;

/** The lines on standard error that end a run. */
final class Summary {
    /** The options that it refers to, as they were given. */
    record Given(
            @Nullable Path rejects,
            @Nullable Long limit,
            @Nullable String timeout) {}

    private Summary() {}

    static void print(Outcome outcome, Job.Settings settings, Given given, long startedNanos, Console console) {
        boolean several = settings.rules().size() > 1;
        if (several) {
            outcome.occurrencesByRule()
                    .forEach((rule, count) -> console.note("  " + rule + ": "
                            + count.subtract(
                                    BigInteger.valueOf(outcome.heldBack().getOrDefault(rule, 0L)))
                            + lossOf(rule, outcome.losses()) + causeOf(rule, outcome)));
        }
        boolean grouped =
                settings.patterns().stream().allMatch(rule -> rule.grouping().isPresent());
        StringJoiner line = new StringJoiner("; ");
        long heldBack = heldBackIn(outcome);
        BigInteger listed =
                outcome.occurrences().subtract(BigInteger.valueOf(outcome.ending() == Ending.LIMIT ? 0 : heldBack));
        line.add(Texts.counted(listed, grouped ? "group" : "match", grouped ? "groups" : "matches") + " in "
                + edgesAndTime(outcome.edges(), startedNanos));
        if (heldBack > 0) {
            line.add(heldBack + " more held back by @quiet");
        }
        addUndecided(outcome.undecided(), line);
        addLosses(outcome.losses(), given, line);
        outcome.missingKeys().notes().forEach(line::add);
        switch (outcome.ending()) {
            case LIMIT -> line.add("stopped at --limit " + given.limit() + ", so there may be more");
            case TIMEOUT -> line.add("stopped by --timeout " + given.timeout() + ", so the result is incomplete");
            case INTERRUPT -> line.add("interrupted, so the result is incomplete");
            case COMPLETE -> {}
        }
        if (outcome.hasFailedRules()) {
            line.add(Texts.counted(outcome.losses().failedRules().size(), "rule", "rules")
                    + " stopped at a bad value, so the result is incomplete");
        }
        console.note(line + (several ? "" : causeOf(settings.rules().get(0).name(), outcome)));
    }

    static void print(CensusJob.Result census, Given given, long startedNanos, Console console) {
        StringJoiner line = new StringJoiner("; ");
        line.add("counted in " + edgesAndTime(census.edges(), startedNanos));
        addUndecided(census.undecided(), line);
        addLosses(census.losses(), given, line);
        console.note(line.toString());
    }

    static void print(BacktestJob.Result backtest, boolean hasTruth, Given given, long startedNanos, Console console) {
        Outcome outcome = backtest.outcome();
        StringJoiner line = new StringJoiner("; ");
        line.add("scored on " + edgesAndTime(outcome.edges(), startedNanos));
        long labelled = backtest.scores().get(0).labelled();
        if (hasTruth) {
            line.add(Texts.counted(labelled, "edge is", "edges are") + " labelled"
                    + (labelled > 0 && labelled == outcome.edges()
                            ? ", which is all: only a missing value, false and 0 are no label"
                            : ""));
        }
        addUndecided(outcome.undecided(), line);
        addLosses(outcome.losses(), given, line);
        outcome.missingKeys().notes().forEach(line::add);
        console.note(line.toString());
    }

    private static String edgesAndTime(long edges, long startedNanos) {
        return Texts.counted(edges, "edge", "edges") + ", "
                + BigDecimal.valueOf((System.nanoTime() - startedNanos) / 10_000_000, 2) + " s";
    }

    private static void addUndecided(long matches, StringJoiner line) {
        if (matches > 0) {
            line.add(Texts.counted(matches, "match is", "matches are")
                    + " undecided at the end (--until T moves the clock on)");
        }
    }

    private static long heldBackIn(Outcome outcome) {
        return outcome.heldBack().values().stream().mapToLong(Long::longValue).sum();
    }

    /** Why there may be more than a report shows. */
    static List<String> cautions(Outcome outcome) {
        List<String> cautions = new ArrayList<>();
        outcome.missingKeys().notes().forEach(note -> cautions.add(note + "."));
        if (outcome.ending() != Ending.COMPLETE) {
            cautions.add("The run was stopped early, so there may be more.");
        }
        cautions.addAll(cautions(outcome.losses()));
        if (heldBackIn(outcome) > 0) {
            cautions.add("Quiet periods held back " + heldBackIn(outcome) + " more.");
        }
        if (outcome.undecided() > 0) {
            cautions.add(Texts.counted(outcome.undecided(), "match was", "matches were") + " undecided at the end.");
        }
        outcome.likelyCauses()
                .forEach((rule, cause) ->
                        cautions.add("The rule " + rule + " found nothing. Likely cause: " + cause + "."));
        return cautions;
    }

    static List<String> cautions(Losses losses) {
        List<String> cautions = new ArrayList<>();
        losses.failedRules().forEach(rule -> cautions.add("The rule " + rule + " stopped at a bad value."));
        losses.skippedByRule()
                .forEach((rule, edges) -> cautions.add("The rule " + rule + " skipped "
                        + Texts.counted(edges, "edge", "edges") + " for a bad value."));
        if (losses.badRecords() > 0) {
            cautions.add(Texts.counted(losses.badRecords(), "bad or late record was", "bad or late records were")
                    + " skipped.");
        }
        if (losses.duplicates() > 0) {
            cautions.add(Texts.counted(losses.duplicates(), "duplicate was", "duplicates were") + " dropped.");
        }
        if (losses.notFlows() > 0) {
            cautions.add(Texts.counted(losses.notFlows(), "record that is no flow was", "records that are no flow were")
                    + " skipped.");
        }
        return cautions;
    }

    private static void addLosses(Losses losses, Given given, StringJoiner line) {
        if (losses.badRecords() > 0) {
            line.add("skipped " + Texts.counted(losses.badRecords(), "bad record", "bad records")
                    + (given.rejects() == null ? " (--rejects FILE keeps them)" : ", kept in " + given.rejects()));
        }
        if (losses.duplicates() > 0) {
            line.add("dropped " + Texts.counted(losses.duplicates(), "duplicate", "duplicates"));
        }
        if (losses.notFlows() > 0) {
            line.add("skipped "
                    + Texts.counted(losses.notFlows(), "record that is no flow", "records that are no flow"));
        }
    }

    private static String lossOf(String rule, Losses losses) {
        if (losses.failedRules().contains(rule)) {
            return ", until it stopped at a bad value";
        }
        Long skipped = losses.skippedByRule().get(rule);
        return skipped == null ? "" : ", and skipped " + Texts.counted(skipped, "edge", "edges");
    }

    private static String causeOf(String rule, Outcome outcome) {
        return outcome.likelyCauses().containsKey(rule)
                ? "; likely cause: " + outcome.likelyCauses().get(rule)
                : "";
    }
}
