package org.chronomatch.internal.engine;

import java.util.TreeSet;
import org.chronomatch.internal.aggregate.Evidence;
import org.chronomatch.internal.aggregate.GroupKey;
import org.chronomatch.internal.plan.Footprint;
import org.chronomatch.internal.search.Backtracker;
import org.chronomatch.internal.search.LiveRange;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.internal.search.Projection;
import org.chronomatch.internal.search.SearchOperator;

/**
 * Finds the newest edges in a group's matches without listing those, which may be a product of long lists. For each query edge,
 * a projection goes through the data edges that can play it and are new enough to be among those wanted.
 */
final class EvidenceSearch extends SearchOperator implements Projection {
    private final GroupSearch search;

    // The present request.
    private final TreeSet<Integer> newest = new TreeSet<>();
    private int wanted;
    private int firstLive;
    private int edge;
    private long quota;

    EvidenceSearch(GroupSearch search) {
        super(search.workspace);
        this.search = search;
    }

    /** Up to so many edges of a group. */
    Evidence of(GroupKey group, LiveRange live, int limit) {
        if (limit == 0) {
            return Evidence.NONE;
        }
        wanted = limit + 1;
        firstLive = live.low();
        newest.clear();
        for (edge = plan.maxEdges() - 1; edge >= 0; edge--) {
            // What has been found raises the floor. So the search starts anew, each time after twice as many finds.
            for (long finds = wanted; !searchAbove(group, live, finds); ) {
                finds *= 2;
            }
        }
        return Evidence.of(newest.descendingSet().stream().map(window::edge), limit);
    }

    /** False if it has stopped after so many finds. */
    private boolean searchAbove(GroupKey group, LiveRange live, long finds) {
        quota = finds;
        search.ofGroup(group, live);
        search.setFloor(edge, floor());
        while (quota > 0 && search.next()) {
            Footprint chosen = Footprint.ofEdges(match.query(), 1L << edge)
                    .plus(search.expressions().keyFootprint());
            search.searcher.backtracker.project(Backtracker.Goal.FEW_CHOICES, chosen, null, this);
        }
        return quota > 0;
    }

    /** The first position that could still be among those wanted. */
    private int floor() {
        return newest.size() < wanted ? firstLive : newest.first() + 1;
    }

    @Override
    public int wantedFrom(PartialMatch match) {
        return match.position(edge) >= floor() && !newest.contains(match.position(edge)) && search.admits()
                ? ANY
                : NONE;
    }

    @Override
    public boolean visit(PartialMatch match) {
        newest.add(match.position(edge));
        if (newest.size() > wanted) {
            newest.pollFirst();
        }
        return --quota > 0;
    }
}
