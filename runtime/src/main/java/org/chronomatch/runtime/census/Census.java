package org.chronomatch.runtime.census;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.graph.Vertex;
import org.chronomatch.language.Rule;
import org.chronomatch.pattern.Grouping;
import org.chronomatch.pattern.PatternEdge;
import org.chronomatch.pattern.Span;
import org.chronomatch.pattern.Ties;
import org.chronomatch.runtime.SkippedEdge;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;

/**
 * Counts all motifs of a size, or some rules, in one pass over a stream: in all, by vertex, over time, and against chance.
 *
 * <pre>{@code
 * Census census = Census.ofMotifs().delta(Span.of(3600)).threads(2).build();
 * census.addAll(edges);
 * census.finish().forEach(row -> System.out.println(row.name() + " " + row.count()));
 * }</pre>
 *
 * <p>Memory follows the window and the result, unless the stream has to be kept for its copies. The result is the same on
 * any number of threads. A census is for one thread at a time, but for {@link #stop()}, and holds nothing that needs closing.
 */
public final class Census {
    private static final int BATCH = 2048;

    private final CensusPlan plan;
    private final Tally observed;
    private final @Nullable NullModel nullModel;
    private final IntConsumer progress;
    private final List<Edge> batch = new ArrayList<>();
    private long position;
    private long clock = Long.MIN_VALUE;
    private boolean finished;
    private volatile Tally running;
    private volatile boolean stopped;

    private Census(Builder builder) {
        CensusSettings settings = builder.settings;
        plan = new CensusPlan(settings);
        observed = plan.newTally(true);
        running = observed;
        progress = settings.progress;
        nullModel = settings.reversed
                ? new NullModel(1, null)
                : settings.shuffles > 0 ? new NullModel(settings.shuffles, new SplittableRandom(settings.seed)) : null;
    }

    /** Starts to set up a census of motifs. It needs a {@linkplain Builder#window window} or a {@linkplain Builder#delta delta}. */
    public static Builder ofMotifs() {
        return new Builder(List.of());
    }

    /**
     * Starts to set up a census of the occurrences of some rules.
     *
     * @throws IllegalArgumentException if there is none, or two have one name
     */
    public static Builder ofRules(List<Rule> rules) {
        if (rules.isEmpty() || rules.stream().map(Rule::name).distinct().count() < rules.size()) {
            throw new IllegalArgumentException("a census needs one or more rules, each with a name of its own");
        }
        return new Builder(List.copyOf(rules));
    }

    /**
     * Takes the next edge.
     *
     * @throws IllegalArgumentException if it is older than the last; nothing has changed then
     */
    public void add(Edge edge) {
        checkOpen();
        if (edge.time() < clock) {
            throw new IllegalArgumentException(
                    "time went backwards, from " + clock + " to " + edge.time() + "; add edges in order of time");
        }
        clock = edge.time();
        position++;
        batch.add(edge.hasId() ? edge : edge.withId(position));
        if (batch.size() == BATCH) {
            flush();
        }
    }

    /** As {@link #add} for each. */
    public void addAll(Iterable<Edge> edges) {
        if (edges instanceof EdgeBatch rows
                && !rows.isListed()
                && !rows.isEmpty()
                && rows.firstOutOfOrder(clock) == rows.size()) {
            checkOpen();
            flush();
            count(rows);
            clock = rows.time(rows.size() - 1);
            position += rows.size();
        } else {
            edges.forEach(this::add);
        }
    }

    private void checkOpen() {
        if (finished) {
            throw new IllegalStateException("the stream has been finished; build a new census");
        }
    }

    private void flush() {
        count(EdgeBatch.of(batch));
        batch.clear();
    }

    private void count(EdgeBatch edges) {
        observed.addAll(edges);
        if (nullModel != null) {
            nullModel.keep(edges);
        }
    }

    /** As {@link #finishAt}, with the clock at the last edge. */
    public Stream<CensusRow> finish() {
        return finishAt(clock);
    }

    /**
     * Ends the stream, counts its copies, and gives the rows in order of span, vertex and motif or rule. By vertex or length there are
     * only those above zero. Else zeros are included, but for the spans in which nothing was found.
     *
     * @param time which the clock has reached, in ticks; it matters only to a rule that waits for something not to come
     * @throws CancellationException if the census has been stopped
     */
    public Stream<CensusRow> finishAt(long time) {
        checkOpen();
        finished = true;
        flush();
        observed.finish(time);
        for (int copy = 1; nullModel != null && copy <= nullModel.copies; copy++) {
            running = plan.newTally(false);
            checkRunning();
            progress.accept(copy);
            nullModel.countCopy(running, time);
        }
        checkRunning();
        return plan.rows(observed.table, nullModel);
    }

    private void checkRunning() {
        if (stopped) {
            throw new CancellationException("the census has been stopped");
        }
    }

    /** Once it is finished: the matches that were still waiting to see that something does not come. */
    public long undecided() {
        return observed.undecided();
    }

    /** Gives up for good. Any thread may call this. */
    public void stop() {
        stopped = true;
        running.stop();
    }

    /** The settings of a census. */
    public static final class Builder {
        private final CensusSettings settings;

        private Builder(List<Rule> rules) {
            settings = new CensusSettings(rules);
        }

        private CensusSettings ofMotifs(String setting) {
            if (!settings.rules.isEmpty()) {
                throw new IllegalStateException(setting + " is for motifs; a rule says that itself");
            }
            return settings;
        }

        private static int within(int least, int most, int value, String name) {
            if (value < least || value > most) {
                throw new IllegalArgumentException("the " + name + " must be "
                        + (most == Integer.MAX_VALUE ? "at least " + least : "from " + least + " to " + most) + ", not "
                        + value);
            }
            return value;
        }

        private static Span positive(Span span, String name) {
            if (span.signum() <= 0) {
                throw new IllegalArgumentException("the " + name + " must be more than 0, not " + span);
            }
            return span;
        }

        /** The edges of a motif: from 2 to 4, and 3 by default. */
        public Builder size(int edges) {
            ofMotifs("size").size = within(2, 4, edges, "size");
            return this;
        }

        /** The most vertices of a motif: from 2 to 5, and 3 by default. */
        public Builder maxVertices(int vertices) {
            ofMotifs("maxVertices").maxVertices = within(2, Motif.MOST_VERTICES, vertices, "most vertices");
            return this;
        }

        /** A motif's last edge is less than this after its first, as in a rule. */
        public Builder window(Span window) {
            ofMotifs("window").window = positive(window, "window");
            settings.includesBound = false;
            return this;
        }

        /** A motif's last edge is at most this after its first, as in the literature. */
        public Builder delta(Span delta) {
            if (delta.signum() < 0) {
                throw new IllegalArgumentException("the delta cannot be negative, as " + delta + " is");
            }
            ofMotifs("delta").window = delta;
            settings.includesBound = true;
            return this;
        }

        /** How the order of a motif's edges treats equal times. By default, strictly. */
        public Builder ties(Ties ties) {
            ofMotifs("ties").ties = requireNonNull(ties);
            return this;
        }

        /** Whether motifs that differ only in their directions are one. By default they are not. */
        public Builder undirected(boolean undirected) {
            ofMotifs("undirected").undirected = undirected;
            return this;
        }

        /** Counts motifs for each data vertex and each role that it has in them. */
        public Builder byVertex() {
            ofMotifs("byVertex").by = "";
            return this;
        }

        /**
         * Counts rules for each data vertex that one of their vertices takes.
         *
         * @throws IllegalArgumentException if a rule has no such vertex, or is grouped and not by that
         */
        public Builder by(String vertex) {
            if (settings.rules.isEmpty()) {
                throw new IllegalStateException("by is for rules; call byVertex");
            }
            for (Rule rule : settings.rules) {
                List<String> names = rule.pattern()
                        .grouping()
                        .map(Grouping::vertices)
                        .orElse(rule.pattern().vertices());
                if (!names.contains(vertex)) {
                    throw new IllegalArgumentException("the rule " + Texts.quote(rule.name())
                            + (rule.pattern().grouping().isPresent() ? " is not grouped by " : " has no vertex ")
                            + Texts.quote(vertex) + "; name one of " + names);
                }
            }
            settings.by = vertex;
            settings.byLength = false;
            return this;
        }

        /**
         * Counts rules for each number of hops that one of their paths has, in place of {@link #by}.
         *
         * @throws IllegalArgumentException if a rule has no such path, or is grouped
         */
        public Builder byLength(String path) {
            if (settings.rules.isEmpty()) {
                throw new IllegalStateException("byLength is for rules; a motif has no path");
            }
            for (Rule rule : settings.rules) {
                List<String> paths = rule.pattern().edges().stream()
                        .filter(PatternEdge::isPath)
                        .map(PatternEdge::name)
                        .toList();
                if (rule.pattern().grouping().isPresent()) {
                    throw new IllegalArgumentException("the rule " + Texts.quote(rule.name())
                            + " counts groups, which have no one length; leave out its GROUP BY");
                } else if (!paths.contains(path)) {
                    throw new IllegalArgumentException(
                            "the rule " + Texts.quote(rule.name()) + " has no path " + Texts.quote(path)
                                    + (paths.isEmpty() ? "; write one as -[p]->{2,}" : "; name one of " + paths));
                }
            }
            settings.by = path;
            settings.byLength = true;
            return this;
        }

        /** Counts for each span of this length, from time 0 on. A match is in the span in which it occurs. */
        public Builder every(Span span) {
            settings.every = positive(span, "span");
            return this;
        }

        /** Compares with so many copies of the stream whose times are permuted among its edges. */
        public Builder shuffles(int copies, long seed) {
            settings.shuffles = within(1, Integer.MAX_VALUE, copies, "number of shuffles");
            settings.seed = seed;
            settings.reversed = false;
            return this;
        }

        /** Compares with one copy of the stream, which runs backward. */
        public Builder againstReverse() {
            settings.reversed = true;
            return this;
        }

        /** Who hears the number of each copy, from 1, as its counting starts. */
        public Builder copyListener(IntConsumer listener) {
            settings.progress = requireNonNull(listener);
            return this;
        }

        /** Who hears, on any thread, of each edge that a rule cannot use. By default the first is thrown as an exception. */
        public Builder skipListener(Consumer<? super SkippedEdge> listener) {
            settings.skips = listener::accept;
            return this;
        }

        /** Gives labels and properties to the ends of the edges that rules declare. By default they have only ids. */
        public Builder vertices(UnaryOperator<Vertex> describe) {
            settings.vertices = requireNonNull(describe);
            return this;
        }

        /** What the edges' times stand for. By default, whole seconds. */
        public Builder timeScale(TimeScale scale) {
            settings.scale = requireNonNull(scale);
            return this;
        }

        /** How many threads may count. By default one. */
        public Builder threads(int threads) {
            settings.threads = within(1, Integer.MAX_VALUE, threads, "number of threads");
            return this;
        }

        /** For tests, which want many blocks in few edges. */
        Builder leastBlock(int edges) {
            settings.leastBlock = edges;
            return this;
        }

        /**
         * Makes a census that has seen no edge.
         *
         * @throws IllegalArgumentException if there is no window, or the span is no whole number of ticks
         */
        public Census build() {
            return new Census(this);
        }
    }
}
