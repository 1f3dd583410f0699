package org.chronomatch.internal.search;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Footprint;
import org.chronomatch.internal.plan.Optimization;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.window.Entries;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a search for groups from reading the same old edges at a hub again and again.
 *
 * <p>Take an edge whose {@linkplain Query#upstream upstream part} holds all that the search is after. No later arrival adds to
 * that part, and no match through it outlasts it. So if the groups already have all that the part can give them, for at least as
 * long, then no match through the edge will ever matter: the edge is <em>dominated</em>. That is so whatever else the pattern
 * asks for, such as gaps in time and absences. Sweeps drop such edges from the {@link Shortlist}s of the lists that are read most.
 */
public final class DominancePruning extends SearchOperator {
    /** The query edges whose lists it sweeps. */
    final long edges;

    private final Query query;

    // These are made on first use. A path has a pruning for each length and hop, and few of those ever sweep.
    private final @Nullable Query[] upstreamParts;
    private @Nullable Backtracker upstreamSearch;

    private final Predicate<PartialMatch> isDominated;
    private final Map<Long, Shortlist> lists = new HashMap<>();
    private final Set<Shortlist> due = new LinkedHashSet<>();

    /** The edges that have had a list swept. */
    private long sweptEdges;

    private int listsAfterPurge;
    private long renumbered;
    private boolean shared;

    /**
     * Prepares for the searches of one query.
     *
     * @param sought what they are after
     * @param isDominated is shown an upstream part. It may search in the workspace
     */
    public DominancePruning(Workspace workspace, int index, Footprint sought, Predicate<PartialMatch> isDominated) {
        super(workspace);
        query = plan.queries().get(index);
        edges = tuning.uses(Optimization.DOMINANCE_PRUNING)
                ? plan.groupStrategy().prunableEdges(index, sought)
                : 0;
        upstreamParts = new Query[query.edgeCount()];
        this.isDominated = isDominated;
    }

    private Query upstreamPart(int edge) {
        Query part = upstreamParts[edge];
        if (part == null) {
            part = query.restrictedTo(query.upstream(edge));
            upstreamParts[edge] = part;
        }
        return part;
    }

    private Backtracker beginUpstream(int edge, LiveRange live) {
        if (upstreamSearch == null) {
            upstreamSearch = new Backtracker(workspace.nested(), null);
        }
        upstreamSearch.workspace.begin(upstreamPart(edge), null, live.low(), live.high());
        return upstreamSearch;
    }

    /** Whether a search from a match reads any list that is swept. */
    public boolean prunes(PartialMatch seed) {
        return (edges & ~seed.mapped()) != 0;
    }

    /** While it is shared among threads nothing is swept, so a search that meets a list which is due has to wait. */
    public void setShared(boolean shared) {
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

    /** The shortlist of an edge at the vertex that is bound at one side; null, which halts the search, if it has none yet. */
    @Nullable
    Shortlist shortlist(int edge, int side, int vertex) {
        dropIfRenumbered();
        Shortlist list = lists.get(keyOf(edge, side, vertex));
        if (list == null && !shared) {
            list = new Shortlist(window.lists(), upstreamPart(edge), edge, side, vertex, window.end());
            lists.put(keyOf(edge, side, vertex), list);
        }
        return list;
    }

    private static long keyOf(int edge, int side, int vertex) {
        return (long) vertex * 2 * Long.SIZE + 2L * edge + side;
    }

    /** Is told how many candidates a search is about to read in a list, all below a position. False halts the search. */
    boolean mayRead(Shortlist list, int candidates, int high) {
        // An edge that wakes after a sweep would be missed.
        boolean isDue = !window.hasDormantEdges() && list.isDueAfterReading(candidates, high);
        if (isDue && !shared) {
            due.add(list);
        }
        return !(isDue && shared);
    }

    /** Sweeps the lists that are due. Call between searches. */
    public void sweep(LiveRange live) {
        if (!due.isEmpty()) {
            List<Shortlist> swept = List.copyOf(due);
            for (Shortlist list : swept) {
                sweptEdges |= 1L << list.edge;
                statistics.add(
                        Statistic.ENTRIES_AFTER_FORERUNNERS, list.sweep(live, entry -> matters(list, entry, live)));
            }
            swept.forEach(due::remove);
        }
        if (lists.size() > 2 * listsAfterPurge + Long.SIZE) {
            lists.values().removeIf(list -> list.isStale(live.low()));
            listsAfterPurge = lists.size();
        }
    }

    private boolean matters(Shortlist list, long entry, LiveRange live) {
        int position = Entries.position(entry);
        Backtracker upstream = beginUpstream(list.edge, live);
        upstream.workspace.lookups.prune(this);
        upstream.match.seed(list.edge, position, window.vertexAt(position, list.side, false) != list.vertex);
        // The search goes on while parts are dominated, and says whether one has ended it.
        return upstream.list(Backtracker.Goal.MAPPINGS, isDominated::test);
    }

    /** Puts back the edges that may lead to the keys which a search has been begun with. */
    public void restore(PartialMatch keys, LiveRange live) {
        dropIfRenumbered();
        for (long rest = sweptEdges; rest != 0; rest &= rest - 1) {
            int edge = Bits.first(rest);
            Backtracker upstream = beginUpstream(edge, live);
            upstream.match.bindAs(keys, false);
            upstream.list(Backtracker.Goal.MAPPINGS, part -> {
                restore(edge, Query.SOURCE, part);
                restore(edge, Query.TARGET, part);
                return true;
            });
        }
    }

    private void restore(int edge, int side, PartialMatch part) {
        Shortlist list = lists.get(keyOf(edge, side, part.image(part.query().end(edge, side))));
        if (list != null) {
            list.restore(Entries.of(part.position(edge), part.image(part.query().end(edge, side ^ 1))));
        }
    }

    /** An estimate of the memory that it holds. */
    public long bytes() {
        return (long) Shortlist.USUAL_BYTES * lists.size();
    }
}
