package org.chronomatch.internal.engine;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import org.chronomatch.internal.aggregate.GroupKey;
import org.chronomatch.internal.filter.FilterSwitch;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.internal.search.Projection;
import org.chronomatch.internal.search.Workspace;
import org.chronomatch.internal.window.Window;

/**
 * Follows the counts of the open groups of a {@link GroupReporter}, which by itself looks at them only at their deadlines. It
 * lists what each arrival adds to them, until a count reaches the most that is reported.
 */
final class PeakWatch {
    /** With more open groups at a vertex, it is cheaper to search for those that an arrival touches than to try each. */
    private static final int FEW_GROUPS = 16;

    private static final class Watched {
        final GroupKey group;
        final Peak peak = new Peak();
        final RunningCount count = new RunningCount();
        boolean closed;

        Watched(GroupKey group) {
            this.group = group;
        }
    }

    private record Fall(long serial, Watched group) {}

    private final Plan plan;
    private final Window window;
    private final SearchQueue queue;
    private final FilterSwitch[] filters;
    private final Searcher searcher;
    private final Workspace workspace;
    private final Forerunners forerunners;
    private final EvidenceSearch evidence;
    private final int evidenceLimit;
    private final long cap;
    private final Map<GroupKey, Watched> byGroup = new HashMap<>();

    /** The groups that are still below the cap, by each of their vertices. */
    private final Map<Integer, Set<Watched>> byVertex = new HashMap<>();

    /** When the groups that are at a new peak may start to fall from it. */
    private final PriorityQueue<Fall> falls = new PriorityQueue<>(Comparator.comparingLong(Fall::serial));

    private final Set<GroupKey> risen = new HashSet<>();

    PeakWatch(Engine.Parts parts, Searcher searcher, EvidenceSearch evidence, long cap) {
        plan = parts.plan();
        window = parts.window();
        queue = parts.queue();
        filters = parts.filters();
        this.searcher = searcher;
        workspace = searcher.workspace;
        forerunners = new Forerunners(plan, window, parts.options().tuning());
        this.evidence = evidence;
        evidenceLimit = parts.options().evidence().inEvents();
        this.cap = cap;
    }

    /** Starts to watch a group that an arrival has opened with some count. */
    Peak open(GroupKey group, long count, GroupStep step) {
        Watched watched = new Watched(group);
        byGroup.put(group, watched);
        watched.peak.raise(count);
        if (count < cap) {
            for (int i = 0; i < group.size(); i++) {
                byVertex.computeIfAbsent(group.vertex(i), vertex -> new HashSet<>())
                        .add(watched);
            }
            for (int query = 0; query < filters.length; query++) {
                workspace.begin(query, filters[query].filter(), step.low, step.high);
                addMatches(watched, step);
            }
        }
        return watched.peak;
    }

    /** Call for each arrival, before the groups that it opens are watched. */
    void arrived(GroupStep step) {
        for (int search = step.firstSearch; search < step.endOfSearches && !byVertex.isEmpty(); search++) {
            for (Watched watched : begin(search) ? groupsToTry() : List.<Watched>of()) {
                if (begin(search)) {
                    addMatches(watched, step);
                }
            }
        }
    }

    /** An arrival that only repeats a forerunner adds no value of the distinct vertex, though it adds matches. */
    private boolean begin(int search) {
        boolean begun = queue.begin(search, workspace);
        if (begun && plan.distinctVertex() >= 0) {
            forerunners.narrow(workspace, queue.edge(search));
        }
        return begun;
    }

    private List<Watched> groupsToTry() {
        for (int vertex : plan.groupVertices()) {
            Set<Watched> there = workspace.match().isBound(vertex)
                    ? byVertex.getOrDefault(workspace.match().image(vertex), Set.of())
                    : null;
            if (there != null
                    && there.size() <= Math.min(FEW_GROUPS, workspace.tuning().shortList())) {
                return List.copyOf(there);
            }
        }
        TouchedGroups touched = new TouchedGroups();
        searcher.backtracker.project(touched);
        return List.copyOf(touched.found);
    }

    private final class TouchedGroups implements Projection {
        final Set<Watched> found = new LinkedHashSet<>();
        private final GroupKey probe = new GroupKey(plan.groupVertices().length);

        @Override
        public int[] vertices() {
            return plan.groupVertices();
        }

        @Override
        public boolean wantsFew() {
            return false;
        }

        @Override
        public boolean wants(PartialMatch match) {
            Watched watched = byGroup.get(probe.fill(plan.groupVertices(), match));
            return watched != null && watched.peak.count() < cap && !found.contains(watched);
        }

        @Override
        public boolean visit(PartialMatch match) {
            found.add(requireNonNull(byGroup.get(probe.fill(plan.groupVertices(), match))));
            return true;
        }
    }

    /** Adds those that a group has in the search that has been begun. */
    private void addMatches(Watched watched, GroupStep step) {
        if (!GroupCounter.bind(watched.group, plan, workspace.match())) {
            return;
        }
        RunningCount count = watched.count;
        count.expireThrough(window.serial(step.low) - 1);
        searcher.backtracker.list(match -> {
            long until = window.serial(match.oldestPosition());
            if (plan.distinctVertex() >= 0) {
                count.addValue(match.image(plan.distinctVertex()), until);
            } else {
                count.addMatch(until);
            }
            workspace.effort().step();
            return count.count() < cap && !workspace.effort().isHalted();
        });
        if (watched.peak.raise(count.count())) {
            risen.add(watched.group);
            if (watched.peak.wantsEvidence()) {
                falls.add(new Fall(count.nextFall(), watched));
            }
            if (count.count() >= cap) {
                stopFollowing(watched);
            }
        }
    }

    /** Call for each moment of expiry, before the groups that it closes are. */
    void expiring(GroupStep step) {
        while (!falls.isEmpty() && falls.element().serial() <= window.serial(step.low - 1)) {
            Watched watched = falls.remove().group();
            if (!watched.closed && watched.peak.wantsEvidence()) {
                watched.peak.setEvidence(evidence.of(watched.group, step.lowBefore, step.high, evidenceLimit));
            }
        }
    }

    Peak of(GroupKey group) {
        return requireNonNull(byGroup.get(group)).peak;
    }

    Peak close(GroupKey group) {
        Watched watched = requireNonNull(byGroup.remove(group));
        watched.closed = true;
        stopFollowing(watched);
        risen.remove(group);
        return watched.peak;
    }

    private void stopFollowing(Watched watched) {
        for (int i = 0; i < watched.group.size(); i++) {
            byVertex.computeIfPresent(
                    watched.group.vertex(i),
                    (vertex, groups) -> groups.remove(watched) && groups.isEmpty() ? null : groups);
        }
    }

    /** The open groups whose peak has risen since the last call. */
    List<GroupKey> takeRisen() {
        List<GroupKey> groups = List.copyOf(risen);
        groups.forEach(risen::remove);
        return groups;
    }
}
