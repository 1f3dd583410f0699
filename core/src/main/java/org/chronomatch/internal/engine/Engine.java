package org.chronomatch.internal.engine;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.chronomatch.internal.filter.FilterSwitch;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.DeclaredEdges;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Profile;
import org.chronomatch.internal.plan.RoleTests;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.plan.Statistics;
import org.chronomatch.internal.plan.Tuning;
import org.chronomatch.internal.search.Effort;
import org.chronomatch.internal.search.Workspace;
import org.chronomatch.internal.window.PairIndexSwitch;
import org.chronomatch.internal.window.Prefetcher;
import org.chronomatch.internal.window.Window;
import org.jspecify.annotations.Nullable;

/**
 * The paper's main loop (Algorithm 1) for one pattern: expire what is a window old, take the new edge in, search.
 *
 * <p>With several threads the searches wait until there is a batch of them. The window then keeps the edges that have
 * expired until the batch has run, and each search carries the range of positions that was live at its moment. The
 * filter sees that larger window, which only makes it more generous.
 */
public final class Engine {

    /**
     * What a run is asked for.
     *
     * @param sink where events go; with none, occurrences are only counted
     * @param limit the occurrences after which the engine stops, or 0
     * @param workBudget the steps of search that may be saved up, a thousandth of which each edge earns; or 0
     * @param memoryBudget the bytes past which the engine stops, or 0
     * @param vertices gives labels and properties to the ends of edges that are drawn from records
     * @param evidence how many edges the event of a group has as evidence. With any, peaks are followed too
     * @param keepsEvidence whether the evidence of open groups will be asked for
     * @param profile what the operators report to, on one thread
     */
    public record Options(
            @Nullable EventSink sink,
            boolean expirations,
            long limit,
            long workBudget,
            long memoryBudget,
            UnaryOperator<Vertex> vertices,
            int evidence,
            boolean keepsEvidence,
            @Nullable Profile profile) {
        /** With no limits. */
        public static Options of(@Nullable EventSink sink, boolean expirations, int evidence) {
            return new Options(sink, expirations, 0, 0, 0, UnaryOperator.identity(), evidence, false, null);
        }

        boolean reportsExpiries() {
            return sink != null && expirations;
        }
    }

    private final Plan plan;
    private final RoleTests roles;
    private final Tuning tuning;
    private final Window window;
    private final FilterSwitch[] filters;

    private final Reporter reporter;
    private final Expiries expiries;
    /** Null if edges are taken as they come. */
    private final @Nullable DeclaredEdges declared;

    private final PredecessorCheck predecessors;
    private final PairIndexSwitch pairIndexes;
    private final Statistics statistics = new Statistics();

    private final boolean numbersEdges;

    private final Budgets budgets;
    private final Effort effort;
    private final boolean reportsExpiries;

    /** Edges whose roles are known, forward and backward by turns, while what they will need is being fetched. */
    private final @Nullable Edge[] waiting = new Edge[Prefetcher.EDGES];

    private final long[] waitingRoles = new long[2 * Prefetcher.EDGES];

    private boolean drained;

    private int flushedEnd;

    /** Every role that some edge has had. */
    private long rolesSeen;

    public Engine(Plan plan, Tuning asked, Options options) {
        this.plan = plan;
        roles = plan.roles();
        boolean grouped = plan.pattern().grouping().isPresent();
        tuning = plan.fit(
                asked, grouped && options.sink() != null && (options.evidence() > 0 || options.keepsEvidence()));
        boolean keepsEdges = options.sink() != null || plan.readsEdgesInSearch();
        reportsExpiries = options.reportsExpiries();
        boolean searchesExpiries = reportsExpiries || grouped;
        window = new Window(plan, tuning, keepsEdges, searchesExpiries || plan.looksAhead());
        declared = plan.pattern().declarations().isEmpty() ? null : new DeclaredEdges(plan, options.vertices());
        numbersEdges = keepsEdges || !plan.columns().codes().isEmpty() || roles.readsProperties() || declared != null;
        filters = new FilterSwitch[plan.queries().size()];
        for (int query = 0; query < filters.length; query++) {
            filters[query] = new FilterSwitch(plan.queries().get(query), window, tuning, statistics);
        }
        budgets = new Budgets(options.workBudget(), options.memoryBudget(), this::bytes);
        effort = new Effort(statistics, tuning.stepsPerPoll(), steps -> onLongSearch(), options.profile());
        Workspace workspace = new Workspace(plan, window, tuning, effort);
        reporter = grouped
                ? new GroupReporter(workspace, filters, options)
                : new MatchReporter(workspace, filters, options);
        expiries = new Expiries(plan, window, reporter, searchesExpiries, this::endMoment);
        predecessors = new PredecessorCheck(workspace.nested());
        pairIndexes = new PairIndexSwitch(window, tuning);
    }

    /** Takes an edge that is no older than the clock. Its events may wait for {@link #flush}. */
    public void add(Edge arriving) {
        Edge edge = numbered(arriving, 0);
        reach(edge);
        if (declared == null) {
            admit(edge, roles.forwardRoles(edge), roles.backwardRoles(edge));
            return;
        }
        for (Edge drawn : declared.of(edge)) {
            admit(drawn, roles.forwardRoles(drawn), roles.backwardRoles(drawn));
        }
    }

    /** As {@link #add} for each. */
    public void addAll(List<Edge> edges) {
        Iterator<Edge> rest = edges.iterator();
        while (rest.hasNext()) {
            if (window.prefetcher().pays() && declared == null) {
                addSome(rest);
            } else {
                add(rest.next());
            }
        }
    }

    private void addSome(Iterator<Edge> edges) {
        int count = 0;
        for (; count < Prefetcher.EDGES && edges.hasNext(); count++) {
            Edge edge = numbered(edges.next(), count);
            waiting[count] = edge;
            waitingRoles[2 * count] = roles.forwardRoles(edge);
            waitingRoles[2 * count + 1] = roles.backwardRoles(edge);
            window.prefetcher().expect(edge, waitingRoles[2 * count] | waitingRoles[2 * count + 1]);
        }
        window.prefetcher().load();
        for (int i = 0; i < count; i++) {
            Edge edge = requireNonNull(waiting[i]);
            reach(edge);
            admit(edge, waitingRoles[2 * i], waitingRoles[2 * i + 1]);
            waiting[i] = null;
        }
    }

    /** @param ahead how many edges are to be added before this one */
    private Edge numbered(Edge edge, int ahead) {
        return numbersEdges && !edge.hasId() ? edge.withId(statistics.get(Statistic.EDGES) + ahead + 1) : edge;
    }

    /** Counts a record, and moves the clock to it. */
    private void reach(Edge edge) {
        statistics.add(Statistic.EDGES, 1);
        budgets.earn(1);
        advanceTo(edge.time());
    }

    private void admit(Edge edge, long forward, long backward) {
        if ((forward | backward) == 0 || effort.isStopped()) {
            return;
        }
        rolesSeen |= forward | backward;
        if (window.end() >= tuning.maxPosition()) {
            flush();
            expiries.lowerPositions(window.renumber());
            flushedEnd = window.end();
        }
        int liveStart = expiries.liveStart();
        long unchecked = ~predecessors.checkedKinds();
        int position = window.add(edge, forward & unchecked, backward & unchecked);
        predecessors.grant(position, forward, false, liveStart);
        predecessors.grant(position, backward, true, liveStart);
        statistics.add(Statistic.EDGES_WITH_ROLE, 1);
        statistics.raiseTo(Statistic.PEAK_WINDOW_EDGES, window.end() - liveStart);
        for (FilterSwitch filter : filters) {
            filter.arrived(position);
        }
        effort.report(Profile.Stage.SCAN, 1);
        if (!plan.looksAhead()) {
            reporter.arrived(position, liveStart);
        }
        if (tuning.threads() == 1 || reporter.isFull() || window.end() - flushedEnd >= 4 * tuning.batchSize()) {
            flush();
        }
        charge(false);
    }

    /** Counts edges that the caller has kept back because they can play no part. They earn their share of the budget. */
    public void passOver(long edges) {
        statistics.add(Statistic.EDGES, edges);
        budgets.earn(edges);
    }

    /** Does what is due by a time. */
    public void advanceTo(long time) {
        expiries.advanceTo(time);
    }

    private void endMoment() {
        if (tuning.threads() == 1 || reporter.isFull()) {
            flush();
        }
    }

    /** Takes edges and moves the clock as ever, but reports and counts nothing. */
    public void restore(List<Edge> edges, long time) {
        budgets.setCharging(false, effort.steps());
        reporter.setSilent(true);
        addAll(edges);
        advanceTo(time);
        flush();
        reporter.setSilent(false);
        budgets.setCharging(true, effort.steps());
    }

    private void onLongSearch() {
        reporter.pool.callHelpers();
        charge(true);
    }

    private void charge(boolean isLongSearch) {
        if (!budgets.allow(effort.steps(), isLongSearch)) {
            stop();
        }
    }

    private long bytes() {
        long bytes = window.bytes() + reporter.bytes();
        for (FilterSwitch filter : filters) {
            bytes += filter.bytes();
        }
        return bytes;
    }

    /** An estimate of the most memory that it has held. */
    public long peakBytes() {
        return budgets.peakBytes();
    }

    /** Ends the input, after which no match is decided any more. Returns how many were waiting, and not yet ruled out. */
    public long endInput() {
        flush();
        expiries.endInput();
        return plan.looksAhead() ? reporter.countUndecided(expiries.liveStart()) : 0;
    }

    /** Expires all that has occurred, after which no edge may be added. If nobody hears of expiries, nothing is searched. */
    public void drain() {
        if (reportsExpiries) {
            expiries.drain();
        }
        flush();
        drained = true;
    }

    /** Runs the searches that are waiting, and then lets go of the edges that have expired. */
    public void flush() {
        boolean searches = reporter.queue.size() > 0;
        reporter.flush();
        if (searches) {
            pairIndexes.review(statistic(Statistic.PAIR_ENTRIES_SCANNED));
        }
        flushedEnd = window.end();
        while (window.start() < expiries.keptStart()) {
            int position = window.start();
            for (FilterSwitch filter : filters) {
                filter.leaving(position);
            }
            window.removeOldest();
            for (FilterSwitch filter : filters) {
                filter.left(position);
            }
        }
    }

    /** Ends the search that is running and all later ones. Any thread may call it. */
    public void stop() {
        effort.stop();
    }

    public boolean isStopped() {
        return effort.isStopped();
    }

    /** The number of live edges. */
    public int windowSize() {
        return drained ? 0 : window.end() - expiries.liveStart();
    }

    /** When the clock next has something to do; empty if it has not, or that is past the last {@code long}. */
    public OptionalLong nextExpiry() {
        return drained ? OptionalLong.empty() : expiries.next();
    }

    /** The query edges of the first query that no edge has fitted, if every query has some such; else none. */
    public List<String> unfitEdges() {
        List<List<String>> ofEach = plan.queries().stream()
                .map(query -> IntStream.range(0, query.edgeCount())
                        .filter(edge -> !Bits.has(rolesSeen, query.kind(edge)))
                        .mapToObj(edge -> query.arc(edge).name())
                        .toList())
                .toList();
        return ofEach.isEmpty() || ofEach.contains(List.of()) ? List.of() : ofEach.get(0);
    }

    /** See {@link Reporter#openGroups}. Call after a {@link #flush}. */
    public List<GroupState> openGroups(Predicate<List<String>> wanted, int evidence) {
        budgets.setCharging(false, effort.steps());
        try {
            return effort.isStopped() ? List.of() : reporter.openGroups(wanted, evidence, expiries.live());
        } finally {
            budgets.setCharging(true, effort.steps());
        }
    }

    public List<GroupState> takeNewPeaks() {
        return reporter.takeNewPeaks();
    }

    public BigInteger occurrences() {
        return reporter.occurrences();
    }

    public long statistic(Statistic statistic) {
        long sum = 0;
        for (Searcher searcher : reporter.pool.searchers) {
            sum += searcher.workspace.effort.statistics.get(statistic);
        }
        return sum;
    }
}
