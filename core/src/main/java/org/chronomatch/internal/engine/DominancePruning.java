package org.chronomatch.internal.engine;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Footprint;
import org.chronomatch.internal.plan.Optimization;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.internal.search.Pruning;
import org.chronomatch.internal.search.Shortlist;
import org.chronomatch.internal.search.WitnessSearch;
import org.chronomatch.internal.search.Workspace;
import org.chronomatch.internal.window.Entries;
import org.chronomatch.internal.window.Window;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a search for groups from reading the same old edges at a hub again and again.
 *
 * <p>Take an edge whose {@linkplain Query#upstream upstream part} holds all that the search is after. No later arrival adds to
 * that part, and no match through it outlasts it. So if the groups already have all that the part can give them, for at least as
 * long, then no match through the edge will ever matter: the edge is <em>dominated</em>. That is so whatever else the pattern
 * asks for, such as gaps in time and absences. Sweeps drop such edges from the {@link Shortlist}s of the lists that are read most.
 */
final class DominancePruning implements Pruning {
    /** A list is swept when searches have read it so many times over. That doubles after each sweep that has not paid. */
    private static final int LEAST_PATIENCE = 2;

    private static final class SweptList extends Shortlist {
        final int edge;
        final int side;
        final AtomicLong entriesRead = new AtomicLong();
        long patience = LEAST_PATIENCE;

        /** Searches have read nothing from this position on, as happens with a least gap in time. So nothing there is swept. */
        int readEnd;

        SweptList(Window window, Query query, int edge, int side, int vertex) {
            super(window.lists(), vertex, query.lane(edge, side));
            this.edge = edge;
            this.side = side;
        }
    }

    private final Workspace workspace;
    private final Window window;
    private final Query query;
    private final long edges;
    private final WitnessSearch upstream;
    private final Predicate<PartialMatch> isDominated;
    private final Map<Long, SweptList> lists = new HashMap<>();
    private final Set<SweptList> due = new LinkedHashSet<>();
    private int listsAfterPurge;
    private long renumbered;
    private boolean shared;

    /**
     * @param sought what the search is after
     * @param isDominated is shown an upstream part. It may search in the workspace
     */
    DominancePruning(Workspace workspace, int index, Footprint sought, Predicate<PartialMatch> isDominated) {
        this.workspace = workspace;
        window = workspace.window();
        query = workspace.plan().queries().get(index);
        edges = workspace.tuning().uses(Optimization.DOMINANCE_PRUNING)
                ? workspace.plan().prunableEdges(index, sought)
                : 0;
        upstream = new WitnessSearch(workspace);
        this.isDominated = isDominated;
    }

    /** While it is shared among threads nothing is swept, so a search that meets a list which is due has to wait. */
    void setShared(boolean shared) {
        dropIfRenumbered();
        this.shared = shared;
    }

    private void dropIfRenumbered() {
        if (renumbered != window.serial(0)) {
            renumbered = window.serial(0);
            lists.clear();
            due.clear();
        }
    }

    @Override
    public long edges() {
        return edges;
    }

    @Override
    public @Nullable Shortlist shortlist(int edge, int side, int vertex) {
        dropIfRenumbered();
        SweptList list = lists.get(keyOf(edge, side, vertex));
        if (list == null && !shared) {
            list = new SweptList(window, query, edge, side, vertex);
            lists.put(keyOf(edge, side, vertex), list);
        }
        return list;
    }

    private static long keyOf(int edge, int side, int vertex) {
        return (long) vertex * 2 * Long.SIZE + 2L * edge + side;
    }

    @Override
    public boolean mayRead(Shortlist shortlist, int candidates, int high) {
        SweptList list = (SweptList) shortlist;
        boolean isDue =
                list.entriesRead.addAndGet(candidates) > list.patience * list.count(0, Math.max(high, list.sweptEnd()));
        if (isDue && !shared) {
            list.readEnd = Math.max(list.readEnd, high);
            due.add(list);
        }
        return !(isDue && shared);
    }

    /** Sweeps the lists that are due. Call between searches. */
    void sweep(LiveRange live) {
        if (!due.isEmpty()) {
            List<SweptList> swept = List.copyOf(due);
            swept.forEach(list -> sweep(list, live));
            swept.forEach(due::remove);
        }
        if (lists.size() > 2 * listsAfterPurge + Long.SIZE) {
            lists.values().removeIf(list -> list.sweptEnd() <= live.low());
            listsAfterPurge = lists.size();
        }
    }

    private void sweep(SweptList list, LiveRange live) {
        int end = Math.max(live.low(), list.readEnd);
        int before = list.count(live.low(), end);
        upstream.prune(this);
        list.sweep(live.low(), end, entry -> matters(list, entry, live));
        int dropped = before - list.count(live.low(), end);
        workspace.statistics().add(Statistic.ENTRIES_AFTER_FORERUNNERS, dropped);
        list.patience = 2 * dropped < before ? 2 * list.patience : LEAST_PATIENCE;
        list.entriesRead.set(0);
    }

    private boolean matters(SweptList list, long entry, LiveRange live) {
        workspace.effort().reset();
        PartialMatch match = upstream.begin(query);
        match.bind(query.end(list.edge, list.side), list.vertex());
        match.bind(query.end(list.edge, list.side ^ 1), Entries.neighbour(entry));
        match.map(list.edge, Entries.position(entry));
        return upstream.exists(
                Bits.without(query.upstream(list.edge), list.edge), live.low(), live.high(), this::matters);
    }

    private boolean matters(PartialMatch part) {
        boolean matters = !isDominated.test(part);
        // A search that the test has ended must not halt this one.
        workspace.effort().reset();
        return matters;
    }

    /** Puts back the edges that may lead to the keys which a search has been begun with. */
    void restore(PartialMatch keys, LiveRange live) {
        dropIfRenumbered();
        upstream.prune(null);
        for (long rest = lists.isEmpty() ? 0 : edges; rest != 0; rest &= rest - 1) {
            int edge = Bits.first(rest);
            upstream.begin(query).bindAs(keys);
            upstream.exists(query.upstream(edge) & ~keys.mapped(), live.low(), live.high(), part -> {
                restore(edge, Query.SOURCE, part);
                restore(edge, Query.TARGET, part);
                return false;
            });
        }
    }

    private void restore(int edge, int side, PartialMatch part) {
        SweptList list = lists.get(keyOf(edge, side, part.image(query.end(edge, side))));
        if (list != null) {
            list.restore(Entries.of(part.position(edge), part.image(query.end(edge, side ^ 1))));
        }
    }
}
