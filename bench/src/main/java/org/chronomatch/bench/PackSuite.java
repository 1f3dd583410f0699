package org.chronomatch.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chronomatch.StreamMatcher;
import org.chronomatch.batch.InputFiles;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.graph.Vertex;
import org.chronomatch.io.Dialect;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.language.Patterns;
import org.chronomatch.pattern.Span;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.pattern.Ties;
import org.chronomatch.runtime.order.TimePolicy;
import org.jspecify.annotations.Nullable;

/** What the money rules find, as they ship, in public data with planted laundering. An alert is judged by its evidence. */
final class PackSuite {
    private static final long SECONDS_A_DAY = 86_400;

    private PackSuite() {}

    static void run(Bench bench) throws IOException {
        if (!bench.has("data/ibm-aml-patterns.csv")) {
            return;
        }
        List<TemporalPattern> rules = new ArrayList<>();
        try (Stream<Path> files = Files.list(Bench.root().resolve("rules/money"))) {
            for (Path file : files.sorted().toList()) {
                rules.add(Patterns.read(file));
            }
        }
        Path data = bench.shared.resolve("data");
        ibm(rules, load(data.resolve("ibm-aml-patterns.csv"), "from_account", "to_account", "amount_paid", null));
        // A step of AMLSim is a day, and was read as a second.
        amlSim(
                rules,
                load(
                                data.resolve("amlsim-transactions.csv.gz"),
                                null,
                                null,
                                "value",
                                data.resolve("amlsim-nodes.csv.gz"))
                        .stream()
                        .map(edge -> Edge.of(edge.source(), edge.target(), edge.time() * SECONDS_A_DAY)
                                .withProperties(edge.properties()))
                        .toList());
    }

    private static List<Edge> load(
            Path file, @Nullable String source, @Nullable String target, String amount, @Nullable Path vertices)
            throws IOException {
        InputOptions options = new InputOptions(
                source,
                target,
                null,
                null,
                null,
                null,
                null,
                null,
                ZoneOffset.UTC,
                Dialect.UNKNOWN,
                null,
                null,
                Map.of(amount, "amount"),
                Map.of(),
                vertices,
                false,
                false);
        return Trial.load(
                new InputFiles(List.of(Source.of(file)), options, TimePolicy.waiting(Span.of(0)), false, null, null));
    }

    private static List<Collection<Edge>> evidence(TemporalPattern rule, List<Edge> edges, Ties ties) {
        List<Collection<Edge>> alerts = new ArrayList<>();
        StreamMatcher.builder(rule)
                .timeScale(new TimeScale(TimeUnit.SECONDS, 9))
                .ties(ties)
                .listener(event -> alerts.add(event.match().edges().values()))
                .build()
                .addAll(edges);
        return alerts;
    }

    private static void ibm(List<TemporalPattern> rules, List<Edge> edges) {
        Markdown byRule = new Markdown(
                "IBM: alerts whose evidence lies within one attempt, and others.", "rule", "within one", "others");
        Set<Object> found = new HashSet<>();
        for (TemporalPattern rule : rules) {
            List<Set<Object>> alerts = evidence(rule, edges, Ties.STRICT).stream()
                    .map(alert -> attempts(alert.stream()))
                    .toList();
            List<Set<Object>> clean =
                    alerts.stream().filter(attempts -> attempts.size() == 1).toList();
            clean.forEach(found::addAll);
            byRule.row(rule.name(), clean.size(), alerts.size() - clean.size());
        }
        Markdown byKind = new Markdown("IBM: attempts with such an alert.", "kind", "attempts", "found");
        new TreeMap<>(edges.stream()
                        .collect(Collectors.groupingBy(
                                edge -> String.valueOf(edge.properties().get("pattern_type")))))
                .forEach((kind, own) -> {
                    Set<Object> attempts = attempts(own.stream());
                    byKind.row(
                            kind,
                            attempts.size(),
                            attempts.stream().filter(found::contains).count());
                });
        byKind.row("all", attempts(edges.stream()).size(), found.size());
    }

    private static Set<Object> attempts(Stream<Edge> edges) {
        return edges.map(edge -> requireNonNull(edge.properties().get("pattern_id")))
                .collect(Collectors.toSet());
    }

    /** The data flags accounts but does not say which cycle each is in, so alerts that share an account count as one. */
    private static void amlSim(List<TemporalPattern> rules, List<Edge> edges) {
        Markdown table = new Markdown(
                "AMLSim, with ties in order of arrival: alerts whose evidence has only flagged accounts.",
                "rule",
                "only flagged",
                "separate sets of accounts",
                "others");
        for (TemporalPattern rule : rules) {
            List<Collection<Edge>> alerts = evidence(rule, edges, Ties.ARRIVAL);
            List<Set<Vertex>> sets = new ArrayList<>();
            int flagged = 0;
            for (Collection<Edge> alert : alerts) {
                Set<Vertex> accounts = alert.stream()
                        .flatMap(edge -> Stream.of(edge.source(), edge.target()))
                        .collect(Collectors.toCollection(HashSet::new));
                if (accounts.stream()
                        .allMatch(account -> String.valueOf(account.properties().get("isfraud"))
                                .equals("1"))) {
                    flagged++;
                    List<Set<Vertex>> touching = sets.stream()
                            .filter(set -> !Collections.disjoint(set, accounts))
                            .toList();
                    sets.removeAll(touching);
                    touching.forEach(accounts::addAll);
                    sets.add(accounts);
                }
            }
            table.row(rule.name(), flagged, sets.size(), alerts.size() - flagged);
        }
    }
}
