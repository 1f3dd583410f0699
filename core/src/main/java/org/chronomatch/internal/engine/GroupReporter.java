package org.chronomatch.internal.engine;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Predicate;
import org.chronomatch.internal.aggregate.Evidence;
import org.chronomatch.internal.aggregate.GroupKey;
import org.chronomatch.internal.plan.Optimization;
import org.chronomatch.internal.plan.Tuning;
import org.chronomatch.internal.window.Window;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * Reports groups, and stores neither matches nor, but for a few, the groups that are below their threshold.
 *
 * <p>A batch has two phases. First any number of {@link GroupFinder}s search its arrivals for the closed groups to which
 * they add a match. Then the calling thread takes the arrivals and expiries in order, so the events are the same at every
 * thread count. A group that reaches its threshold is {@linkplain OpenGroups open}, and costs nothing until its deadline.
 * There it is counted again, and either closes or gets a later one. A closed group that is dear to count has a
 * {@linkplain CountUpperBounds ceiling}.
 */
final class GroupReporter implements Reporter {
    /** A count in an event is exact up to this or the threshold, whichever is more. */
    static final long MAX_REPORTED_COUNT = 1_000_000;

    /** The best deadline takes about so many counts to find. So it is sought only after as many have given lesser ones. */
    private static final int RENEWALS_PER_BISECTION = 16;

    private final Window window;
    private final SearchQueue queue;
    private final Engine.Options options;
    private final AtomicBoolean stopped;
    private final @Nullable SearchPool pool;
    private final Searcher[] searchers;
    private final GroupFinder[] finders;
    private final GroupCounter counter;
    /** Null if nothing is returned, or nobody hears of it. */
    private final @Nullable GroupValues values;

    private final EvidenceSearch evidence;

    /** Null unless events have evidence. */
    private final @Nullable PeakWatch peaks;

    private final long threshold;
    private final boolean usesCeilings;
    private final OpenGroups open;
    private final CountUpperBounds ceilings = new CountUpperBounds();
    private final List<Opening> openings = new ArrayList<>();

    private GroupStep[] steps = new GroupStep[0];
    private int stepCount;
    private int expiringAtOnce;
    private long occurrences;
    private boolean silent;

    /** @param ids those of its vertices, if there is a sink to tell */
    @SuppressWarnings("ArrayRecordComponent") // never compared or copied
    private record Opening(GroupKey group, int witness, String[] ids) {}

    GroupReporter(Engine.Parts parts) {
        window = parts.window();
        queue = parts.queue();
        options = parts.options();
        stopped = parts.stopped();
        open = new OpenGroups(parts.plan().groupVertices().length);
        Tuning tuning = options.tuning();
        pool = tuning.threads() == 1 ? null : new SearchPool(parts.plan(), window, tuning, stopped, this::survey);
        searchers = pool != null ? pool.searchers() : new Searcher[] {parts.newSearcher()};
        finders = new GroupFinder[searchers.length];
        for (int i = 0; i < finders.length; i++) {
            finders[i] = new GroupFinder(parts, searchers[i], open, ceilings);
        }
        counter = finders[0].counter;
        boolean returns =
                options.sink() != null && !parts.plan().pattern().returned().isEmpty();
        values = returns ? new GroupValues(parts, counter, searchers[0].workspace.statistics()) : null;
        threshold = parts.plan().pattern().grouping().orElseThrow().threshold();
        usesCeilings = tuning.uses(Optimization.GROUP_CEILINGS);
        evidence = new EvidenceSearch(parts, searchers[0]);
        peaks = options.evidence().inEvents() > 0 && options.expirations()
                ? new PeakWatch(parts, searchers[0], evidence, mostCounted())
                : null;
    }

    @Override
    public Searcher[] searchers() {
        return searchers;
    }

    @Override
    public void arrived(int position, int liveStart) {
        int firstSearch = queue.size();
        queue.addArrival(position, liveStart);
        if (queue.size() > firstSearch) {
            nextStep().set(liveStart, position + 1, firstSearch, queue.size());
        }
    }

    @Override
    public void decided(int position) {
        throw new IllegalStateException("groups with absences keep aggregates");
    }

    @Override
    public void expiring(int position, int high) {
        boolean lastOfItsTime = position + 1 == window.end() || window.time(position + 1) != window.time(position);
        expiringAtOnce++;
        if (lastOfItsTime && (stepCount > 0 || !open.isEmpty())) {
            GroupStep step = nextStep();
            step.set(position + 1, window.end(), 0, 0);
            step.lowBefore = step.low - expiringAtOnce;
        }
        expiringAtOnce = lastOfItsTime ? 0 : expiringAtOnce;
    }

    private GroupStep nextStep() {
        if (stepCount == steps.length) {
            steps = Arrays.copyOf(steps, 2 * stepCount + 1);
            for (int i = stepCount; i < steps.length; i++) {
                steps[i] = new GroupStep();
            }
        }
        return steps[stepCount++];
    }

    @Override
    public boolean isFull() {
        return stepCount >= options.tuning().batchSize();
    }

    @Override
    public void flush() {
        if (stepCount == 0) {
            return;
        }
        if (pool != null && queue.size() > 0) {
            pool.run(stepCount);
        }
        for (int i = 0; i < stepCount; i++) {
            if (!steps[i].isArrival()) {
                closeWhatIsDue(steps[i]);
            } else {
                if (pool == null) {
                    finders[0].find(steps[i]);
                }
                openWhatIsDue(steps[i]);
            }
        }
        stepCount = 0;
        queue.clear();
        for (GroupFinder finder : finders) {
            finder.endBatch();
        }
    }

    /** Runs on any thread. */
    private void survey(int step, int member, AtomicIntegerArray tickets) {
        if (steps[step].isArrival()) {
            finders[member].find(steps[step]);
        }
    }

    private void openWhatIsDue(GroupStep step) {
        if (peaks != null) {
            peaks.arrived(step);
        }
        if (step.leavesOutGroups) {
            ceilings.missedArrivalAt(window.source(step.high - 1));
            ceilings.missedArrivalAt(window.target(step.high - 1));
        }
        for (int i = 0; i < step.touches.size(); i++) {
            takeIn(step.touches.get(i), step);
        }
        step.touches.clear();
        if (!openings.isEmpty()) {
            // The order in which they were found depends on the optimizations, and so on the batch.
            openings.sort((first, second) -> Arrays.compare(first.ids(), second.ids()));
            for (Opening opening : openings) {
                open(opening, step);
            }
            openings.clear();
        }
    }

    private void takeIn(GroupStep.Touch touch, GroupStep step) {
        GroupKey group = touch.group();
        if (touch.count() == threshold) {
            if (!open.contains(group)) {
                willOpen(group, touch.witness());
            }
            return;
        }
        CountUpperBounds.UpperBound ceiling = ceilings.of(group);
        if (ceiling != null) {
            counter.raise(ceiling, group, step, threshold);
        }
        boolean mayOpen = touch.count() == GroupStep.UNCOUNTED && (ceiling == null || ceiling.count() >= threshold);
        if (mayOpen && !open.contains(group) && countOrBound(group, step) == threshold) {
            willOpen(group, counter.oldestWitness());
        }
    }

    /** Counts a group up to its threshold. If it is below that and was dear to count, it gets a ceiling. */
    private long countOrBound(GroupKey group, GroupStep step) {
        long count = counter.count(group, step.low, step.high, threshold);
        if (usesCeilings && threshold > 1 && count < threshold && counter.wasDear()) {
            counter.addLastCountTo(ceilings.start(group), count);
        } else {
            ceilings.remove(group);
        }
        return count;
    }

    private void willOpen(GroupKey group, int witness) {
        ceilings.remove(group);
        openings.add(new Opening(group, witness, silent || options.sink() == null ? new String[0] : ids(group)));
    }

    private void open(Opening opening, GroupStep step) {
        GroupKey group = opening.group();
        EventSink sink = silent ? null : options.sink();
        long count = sink == null ? 0 : counter.count(group, step.low, step.high, mostCounted());
        List<@Nullable Value> returned =
                sink == null || values == null ? List.of() : values.of(group, step.low, step.high);
        Evidence shown = evidence.of(
                group,
                step.low,
                step.high,
                sink == null ? 0 : options.evidence().inEvents());
        if (peaks != null) {
            peaks.open(group, count, step).setEvidence(shown);
        }
        if (stopped.get()) {
            return;
        }
        occurrences += silent ? 0 : 1;
        // The matches that opened it keep it open at least until one of them expires. Most groups have no others.
        open.open(group, window.time(opening.witness()));
        if (sink != null) {
            Moment moment = Moment.ofArrival(window.edge(step.high - 1));
            GroupState state = stateOf(opening.ids(), count, returned, shown, count);
            counter.showEvidence(group, step.low, step.high, match -> sink.groupOccurred(moment, state, match));
        }
        if (!silent && occurrences == options.limit()) {
            stopped.set(true);
        }
    }

    private void closeWhatIsDue(GroupStep step) {
        long time = window.time(step.low - 1);
        if (peaks != null) {
            peaks.expiring(step);
        }
        while (open.hasAnyDue(time) && !stopped.get()) {
            int due = open.nextDue();
            GroupKey group = open.group(due);
            long count = countOrBound(group, step);
            if (count == threshold) {
                open.renew(due, window.time(nextWitness(group, open.renewals(due), step)));
                continue;
            }
            open.close(due);
            Peak peak = peaks == null ? new Peak() : peaks.close(group);
            EventSink sink = options.sink();
            if (sink != null && options.expirations() && !silent && !stopped.get()) {
                sink.groupExpired(
                        new Moment(time, 1, null),
                        stateOf(ids(group), count, List.of(), peak.evidence(), peak.count()));
            }
        }
    }

    /** For a group that has just been counted up to its threshold, a position from which on it still gets there. */
    private int nextWitness(GroupKey group, int renewals, GroupStep step) {
        boolean seeksBest = (renewals + 1) % RENEWALS_PER_BISECTION == 0 || !counter.hasWitnesses(threshold);
        return seeksBest ? counter.lastStartThatReaches(group, step.high, threshold) : counter.oldestWitness();
    }

    private long mostCounted() {
        return Math.max(threshold, MAX_REPORTED_COUNT);
    }

    private GroupState stateOf(String[] ids, long count, List<@Nullable Value> returned, Evidence shown, long peak) {
        return new GroupState(
                List.of(ids),
                count,
                count == mostCounted(),
                returned,
                shown,
                options.evidence().inEvents() > 0 ? peak : GroupState.NO_PEAK);
    }

    @Override
    public List<GroupState> openGroups(Predicate<List<String>> wanted, int edges, int liveStart) {
        return open.all()
                .filter(group -> wanted.test(List.of(ids(group))))
                .map(group -> {
                    long count = counter.count(group, liveStart, window.end(), mostCounted());
                    return stateOf(
                            ids(group),
                            count,
                            List.of(),
                            evidence.of(group, liveStart, window.end(), edges),
                            peaks == null ? count : peaks.of(group).count());
                })
                .toList();
    }

    @Override
    public List<GroupState> takeNewPeaks() {
        PeakWatch watch = peaks;
        return watch == null
                ? List.of()
                : watch.takeRisen().stream()
                        .map(group -> stateOf(
                                ids(group),
                                watch.of(group).count(),
                                List.of(),
                                Evidence.NONE,
                                watch.of(group).count()))
                        .toList();
    }

    private String[] ids(GroupKey group) {
        String[] ids = new String[group.size()];
        for (int i = 0; i < ids.length; i++) {
            ids[i] = window.vertexId(group.vertex(i));
        }
        return ids;
    }

    @Override
    public void setSilent(boolean silent) {
        this.silent = silent;
    }

    @Override
    public BigInteger occurrences() {
        return BigInteger.valueOf(occurrences);
    }
}
