package org.chronomatch.oracle;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.chronomatch.oracle.Scenario.Fact;
import org.chronomatch.oracle.Scenario.Found;
import org.chronomatch.oracle.Scenario.Grouped;
import org.chronomatch.oracle.Scenario.Link;

/** The definition, followed to the letter: try every data edge for every pattern edge, and check afterwards. */
public final class Oracle {
    /** An event. The order of those that agree in the first three fields is free. */
    public record Seen(BigInteger time, boolean occurs, int arrival, String what) {
        public static final Comparator<Seen> BY_MOMENT =
                Comparator.comparing(Seen::time).thenComparing(Seen::occurs).thenComparing(Seen::arrival);
        public static final Comparator<Seen> IN_FULL = BY_MOMENT.thenComparing(Seen::what);
    }

    private final Scenario scenario;
    private final List<Link> links;
    private final BigInteger window;
    private final List<Found> matches = new ArrayList<>();
    private List<Seen> sortedEvents;
    private int triesLeft = 60_000;

    public Oracle(Scenario scenario) {
        this.scenario = scenario;
        links = scenario.shape().links();
        window = BigInteger.valueOf(scenario.window());
        extend(new String[scenario.shape().vertexLabels().size()], List.of(), Set.of());
    }

    /** Whether the scenario was too large to finish. */
    public boolean gaveUp() {
        return triesLeft < 0;
    }

    public List<Found> matches() {
        return matches;
    }

    private void extend(String[] images, List<List<Fact>> done, Set<String> inner) {
        if (done.size() == links.size()) {
            Found found = new Found(List.of(images), done);
            if (isMatch(found, inner)) {
                matches.add(found);
            }
        } else {
            walk(images, done, inner, List.of(), images[links.get(done.size()).source()]);
        }
    }

    private void walk(String[] images, List<List<Fact>> done, Set<String> inner, List<Fact> hops, String at) {
        Link link = links.get(done.size());
        List<Fact> taken = new ArrayList<>(hops);
        done.forEach(taken::addAll);
        for (Fact fact : scenario.stream()) {
            for (boolean turned :
                    link.directed() || fact.source().equals(fact.target()) ? List.of(false) : List.of(false, true)) {
                String from = turned ? fact.target() : fact.source();
                String to = turned ? fact.source() : fact.target();
                if ((at != null && !at.equals(from))
                        || (link.label() != null && !link.label().equals(fact.label()))
                        || (hops.isEmpty() && !fits(link.source(), turned ? fact.targetLabels() : fact.sourceLabels()))
                        || (!hops.isEmpty() && !isBefore(hops.get(hops.size() - 1), fact))
                        || !mayJoin(fact, taken)
                        || triesLeft-- < 0) {
                    continue;
                }
                List<Fact> longer = plus(hops, fact);
                String[] next = images.clone();
                next[link.source()] = hops.isEmpty() ? from : next[link.source()];
                if (longer.size() < link.maxHops() && !inner.contains(to)) {
                    walk(next, done, new HashSet<>(plus(List.copyOf(inner), to)), longer, to);
                }
                if (longer.size() >= link.minHops()
                        && (next[link.target()] == null || next[link.target()].equals(to))
                        && fits(link.target(), turned ? fact.sourceLabels() : fact.targetLabels())) {
                    next[link.target()] = to;
                    extend(next, plus(done, longer), inner);
                }
            }
        }
    }

    private static <T> List<T> plus(List<T> list, T item) {
        List<T> longer = new ArrayList<>(list);
        longer.add(item);
        return longer;
    }

    private boolean fits(int vertex, List<String> labels) {
        String wanted = scenario.shape().vertexLabels().get(vertex);
        return wanted == null || labels.contains(wanted);
    }

    private boolean mayJoin(Fact fact, List<Fact> taken) {
        for (Fact other : taken) {
            if (other.id() == fact.id()
                    || time(fact).subtract(time(other)).abs().compareTo(window) >= 0) {
                return false;
            }
        }
        return true;
    }

    private boolean isBefore(Fact a, Fact b) {
        return scenario.tiesByArrival() ? a.id() < b.id() : a.time() < b.time();
    }

    private boolean isMatch(Found found, Set<String> inner) {
        Set<String> vertices = new HashSet<>(inner);
        vertices.addAll(found.vertices());
        return vertices.size() == inner.size() + found.vertices().size()
                && scenario.shape().order().stream()
                        .allMatch(pair -> isBefore(
                                newest(found.hops().get(pair.get(0))),
                                oldest(found.hops().get(pair.get(1)))))
                && scenario.shape().rules().stream()
                        .allMatch(rule -> rule.holds().test(found));
    }

    private static Fact oldest(List<Fact> facts) {
        return Collections.min(facts, Comparator.comparing(Fact::id));
    }

    private static Fact newest(List<Fact> facts) {
        return Collections.max(facts, Comparator.comparing(Fact::id));
    }

    private static BigInteger time(Fact fact) {
        return BigInteger.valueOf(fact.time());
    }

    private BigInteger expiry(Found match) {
        return time(oldest(match.facts())).add(window);
    }

    /** How a match is written in an event: in full, or if any one on those edges will do, as its set of edges. */
    public static String describe(List<String> vertices, List<List<Integer>> hops, boolean asSet) {
        return asSet ? hops.stream().flatMap(List::stream).sorted().toList().toString() : vertices + " " + hops;
    }

    public static String describe(Found match, boolean asSet) {
        return describe(
                match.vertices(),
                match.hops().stream()
                        .map(hops -> hops.stream().map(Fact::id).toList())
                        .toList(),
                asSet);
    }

    /** All events, sorted. */
    public List<Seen> events() {
        if (sortedEvents == null) {
            sortedEvents = findEvents();
        }
        return sortedEvents;
    }

    private List<Seen> findEvents() {
        Set<Seen> events = new TreeSet<>(Seen.IN_FULL);
        Grouped grouped = scenario.shape().grouped();
        if (grouped == null) {
            for (Found match : matches) {
                Fact last = newest(match.facts());
                events.add(new Seen(time(last), true, last.id(), describe(match, scenario.unique())));
                events.add(new Seen(expiry(match), false, 0, describe(match, scenario.unique())));
            }
        } else {
            matches.stream()
                    .collect(Collectors.groupingBy(match -> grouped.vertices().stream()
                            .map(match.vertices()::get)
                            .toList()))
                    .forEach((group, members) -> replay(group, members, grouped, events));
        }
        return List.copyOf(events);
    }

    private void replay(List<String> group, List<Found> members, Grouped grouped, Set<Seen> events) {
        Map<Seen, List<Found>> changes = new TreeMap<>(Seen.BY_MOMENT);
        for (Found match : members) {
            Fact last = newest(match.facts());
            changes.computeIfAbsent(new Seen(time(last), true, last.id(), ""), key -> new ArrayList<>())
                    .add(match);
            changes.computeIfAbsent(new Seen(expiry(match), false, 0, ""), key -> new ArrayList<>())
                    .add(match);
        }
        Set<Found> live = Collections.newSetFromMap(new IdentityHashMap<>());
        boolean open = false;
        for (Map.Entry<Seen, List<Found>> change : changes.entrySet()) {
            change.getValue().forEach(change.getKey().occurs() ? live::add : live::remove);
            long count = live.stream()
                    .map(match -> grouped.distinct() < 0
                            ? describe(match, scenario.unique())
                            : match.vertices().get(grouped.distinct()))
                    .distinct()
                    .count();
            if (open != (count >= grouped.threshold())) {
                open = !open;
                events.add(new Seen(change.getKey().time(), open, 0, group + " count " + count));
            }
        }
    }
}
