package org.chronomatch.internal.engine;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.chronomatch.internal.aggregate.Aggregation;
import org.chronomatch.internal.aggregate.Evidence;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.internal.window.Window;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * Reports the groups whose condition is more than a threshold. It need not be monotone, so it is tested after each step that
 * changes a group: an arrival, a moment at which matches are decided, or a moment of expiry. It works on one thread, and
 * each step is flushed by itself.
 */
final class AggregateReporter implements Reporter {
    private static final int NO_STEP = -1;

    private final Window window;
    private final SearchQueue queue;
    private final Engine.Options options;
    private final AtomicBoolean stopped;
    private final Searcher searcher;
    private final Aggregation groups;
    private final EntrySearch entries;
    private final int windowsToExpiry;
    private final BitSet open = new BitSet();
    private final List<Change> changes = new ArrayList<>();
    private final EvidenceSearch evidence;

    /** Those of the open groups, if events have evidence. */
    private final Map<Integer, Peak> peaks = new HashMap<>();

    private final BitSet risen = new BitSet();

    /** What was live before the step that waits, or for an arrival with it: from a position on, and after a serial number. */
    private int liveStart;

    private long expired;

    /** The step that waits is so many windows after the edge at this position. */
    private int position = NO_STEP;

    private int windows;
    private long occurrences;
    private boolean silent;

    /** What is told at one step goes by the keys, since the order in which it was found depends on the optimizations. */
    private record Change(int group, boolean opens, GroupState state) implements Comparable<Change> {
        @Override
        public int compareTo(Change other) {
            int order = Boolean.compare(opens, other.opens);
            for (int key = 0; order == 0 && key < state.keys().size(); key++) {
                order = state.keys().get(key).compareTo(other.state.keys().get(key));
            }
            return order;
        }
    }

    AggregateReporter(Engine.Parts parts) {
        window = parts.window();
        queue = parts.queue();
        options = parts.options();
        stopped = parts.stopped();
        searcher = parts.newSearcher();
        groups = new Aggregation(parts.plan(), window, options.sink() != null, searcher.workspace.statistics());
        entries = new EntrySearch(parts, searcher, groups);
        windowsToExpiry = parts.plan().looksAhead() ? 2 : 1;
        evidence = new EvidenceSearch(parts, searcher);
        boolean hasValueKeys = parts.plan().groupVertices().length
                < parts.plan().readings(0).keys().size();
        if (options.evidence().isNeeded()
                && (hasValueKeys || !parts.plan().pattern().absences().isEmpty())) {
            groups.keepEvidence(window);
        }
    }

    @Override
    public void arrived(int position, int liveStart) {
        queue.addArrival(position, liveStart);
        this.liveStart = liveStart;
        awaitStep(position, 0);
    }

    @Override
    public void decided(int position) {
        queue.addFromOldest(position, window.end(), true);
        awaitStep(position, 1);
    }

    @Override
    public void expiring(int position, int high) {
        liveStart = this.position == NO_STEP ? position : liveStart;
        awaitStep(position, windowsToExpiry);
    }

    private void awaitStep(int position, int windows) {
        this.position = position;
        this.windows = windows;
    }

    @Override
    public boolean isFull() {
        return true;
    }

    @Override
    public void flush() {
        if (position == NO_STEP) {
            return;
        }
        boolean isEntry = windows < windowsToExpiry;
        expired = groups.retracted();
        if (!isEntry) {
            groups.retractThrough(window.serial(position));
        }
        for (int search = 0; search < queue.size(); search++) {
            entries.run(search);
        }
        for (int i = 0; i < groups.touchedCount() && !stopped.get(); i++) {
            review(groups.touched(i), isEntry);
        }
        if (!changes.isEmpty()) {
            tellChanges();
        }
        groups.endStep();
        queue.clear();
        position = NO_STEP;
    }

    private void review(int group, boolean mayOpen) {
        boolean wasOpen = open.get(group);
        boolean isOpen = (wasOpen || mayOpen) && groups.holds(group);
        Peak peak =
                options.evidence().inEvents() > 0 && (wasOpen || isOpen) ? followPeak(group, isOpen, mayOpen) : null;
        if (wasOpen == isOpen) {
            return;
        }
        open.flip(group);
        if (silent) {
            return;
        }
        if (options.sink() == null) {
            countOccurrences(wasOpen ? 0 : 1);
        } else if (!wasOpen || options.expirations()) {
            List<@Nullable Value> returned = wasOpen ? List.of() : groups.returned(group);
            changes.add(new Change(
                    group, !wasOpen, stateOf(group, returned, peak == null ? Evidence.NONE : peak.evidence(), peak)));
        }
    }

    /** A peak's evidence is taken when the group opens, and when it first loses a match or closes after a higher one. */
    private Peak followPeak(int group, boolean isOpen, boolean isEntry) {
        boolean opens = !peaks.containsKey(group);
        Peak peak = isOpen ? peaks.computeIfAbsent(group, number -> new Peak()) : requireNonNull(peaks.remove(group));
        boolean rises = isOpen && peak.raise(groups.count(group));
        risen.set(group, isOpen && (rises || risen.get(group)));
        if (!silent && (opens || (options.expirations() && peak.wantsEvidence() && (!isEntry || !isOpen)))) {
            peak.setEvidence(evidenceOf(group, options.evidence().inEvents()));
        }
        return peak;
    }

    private Evidence evidenceOf(int group, int limit) {
        if (limit == 0) {
            return Evidence.NONE;
        }
        return groups.keepsEvidence()
                ? groups.evidence(group, expired, limit)
                : evidence.of(groups.verticesOf(group), liveStart, window.end(), limit);
    }

    private GroupState stateOf(int group, List<@Nullable Value> returned, Evidence shown, @Nullable Peak peak) {
        return new GroupState(
                groups.keysOf(group),
                groups.count(group),
                false,
                returned,
                shown,
                peak == null ? GroupState.NO_PEAK : peak.count());
    }

    @Override
    public List<GroupState> openGroups(Predicate<List<String>> wanted, int edges, int liveStart) {
        this.liveStart = liveStart;
        expired = groups.retracted();
        return open.stream()
                .filter(group -> wanted.test(groups.keysOf(group)))
                .mapToObj(group -> stateOf(group, List.of(), evidenceOf(group, edges), peaks.get(group)))
                .toList();
    }

    @Override
    public List<GroupState> takeNewPeaks() {
        List<GroupState> states = risen.stream()
                .mapToObj(group -> {
                    long peak = requireNonNull(peaks.get(group)).count();
                    return new GroupState(groups.keysOf(group), peak, false, List.of(), Evidence.NONE, peak);
                })
                .toList();
        risen.clear();
        return states;
    }

    private void countOccurrences(int more) {
        occurrences += more;
        if (more > 0 && occurrences == options.limit()) {
            stopped.set(true);
        }
    }

    private void tellChanges() {
        EventSink sink = requireNonNull(options.sink());
        Moment moment = new Moment(window.time(position), windows, windows == 0 ? window.edge(position) : null);
        Collections.sort(changes);
        Map<Integer, PartialMatch> firstMatches = findFirstMatches();
        for (int i = 0; i < changes.size() && !stopped.get(); i++) {
            Change change = changes.get(i);
            if (change.opens()) {
                sink.groupOccurred(moment, change.state(), requireNonNull(firstMatches.get(change.group())));
                countOccurrences(1);
            } else {
                sink.groupExpired(moment, change.state());
            }
        }
        changes.clear();
    }

    /** The first match of this step in each group that opens, by a search of its own, whose order no optimization changes. */
    private Map<Integer, PartialMatch> findFirstMatches() {
        Set<Integer> wanted = new HashSet<>();
        for (Change change : changes) {
            if (change.opens()) {
                wanted.add(change.group());
            }
        }
        Map<Integer, PartialMatch> first = new HashMap<>();
        for (int search = 0; search < queue.size() && !wanted.isEmpty(); search++) {
            int query = queue.query(search);
            if (queue.begin(search, searcher.workspace)) {
                searcher.backtracker.listFirst(match -> {
                    int group = groups.find(query, match);
                    if (wanted.remove(group)) {
                        first.put(group, match.snapshot());
                    }
                    return !wanted.isEmpty();
                });
            }
        }
        return first;
    }

    @Override
    public void setSilent(boolean silent) {
        this.silent = silent;
        // A replay starts with too few edges, and what did or did not hold of those says nothing of a peak.
        peaks.replaceAll((group, replayed) -> {
            Peak fresh = new Peak();
            fresh.raise(groups.count(group));
            return fresh;
        });
    }

    @Override
    public Searcher[] searchers() {
        return new Searcher[] {searcher};
    }

    @Override
    public BigInteger occurrences() {
        return BigInteger.valueOf(occurrences);
    }
}
