package org.chronomatch.batch;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.chronomatch.batch.sort.AssumedOrder;
import org.chronomatch.batch.sort.SortedEdges;
import org.chronomatch.graph.Edge;
import org.chronomatch.io.InputException;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.edge.EdgeInput;
import org.chronomatch.io.edge.EdgeReader;
import org.chronomatch.io.edge.InputListener;
import org.chronomatch.io.edge.ReadContext;
import org.chronomatch.io.edge.VertexFile;
import org.chronomatch.io.time.Timeline;
import org.chronomatch.language.Rule;
import org.chronomatch.runtime.check.Requirements;
import org.chronomatch.runtime.check.Skip;
import org.chronomatch.runtime.order.Duplicates;
import org.jspecify.annotations.Nullable;

/**
 * The edges of all inputs in order of time.
 *
 * <p>A single file is hoped to be sorted and is read straight through. If it is not, or its times outgrow their ticks,
 * the attempt ends with an exception and {@link #attempt} begins another that knows better. So nothing may be shown to
 * the user before {@link #confirm} has returned. Several inputs are always sorted together, one after the other, which
 * numbers their edges as one input.
 */
public final class Feed implements Closeable {
    private static final int MAX_SORT_BYTES = 16 << 20;

    /** Something done with a feed, which may have to be done again with another. */
    public interface Task<T> {
        T run(Feed feed) throws IOException;
    }

    private final InputFiles inputs;
    private final List<Rule> rules;

    private final VertexFile vertices;
    private final Timeline timeline;
    private final boolean sorts;
    private final ReadContext context;
    private final BadValues badValues;
    private final @Nullable RejectsFile rejects;
    private @Nullable EdgeReader edges;
    private volatile boolean confirmed;
    private final AtomicLong duplicates = new AtomicLong();

    private Feed(
            InputFiles inputs,
            List<Rule> rules,
            VertexFile vertices,
            Timeline timeline,
            boolean sorts,
            InputListener listener,
            BadValues badValues) {
        this.inputs = inputs;
        this.rules = rules;
        this.vertices = vertices;
        this.timeline = timeline;
        this.sorts = sorts;
        this.badValues = badValues;
        rejects = inputs.rejects() == null ? null : new RejectsFile(inputs.rejects(), inputs);
        context = new ReadContext(inputs.options(), vertices, timeline, listener)
                .skippingTo(rejects != null ? rejects : skipper());
        confirmed = sorts || !inputs.areFiles();
    }

    private ReadContext.@Nullable Rejects skipper() {
        return inputs.skipBad() ? (input, line, problem, record) -> {} : null;
    }

    /** Runs a task on feeds until one holds to the end. Each note is passed on once. */
    public static <T> T attempt(InputFiles files, List<Rule> rules, Consumer<String> notes, Task<T> task)
            throws IOException {
        InputFiles inputs = files.withOptions(files.options().withEndsOptional(Requirements.anyDeclaresEdges(rules)));
        Set<String> said = ConcurrentHashMap.newKeySet();
        Consumer<String> once = note -> {
            if (said.add(note)) {
                notes.accept(note);
            }
        };
        InputChecks checks = new InputChecks(rules, once);
        VertexFile vertices = checks.loadVertices(inputs.options());
        Timeline timeline = Timeline.undecided(inputs.areFiles());
        boolean sorts = inputs.sources().size() > 1;
        while (true) {
            BadValues badValues = new BadValues(rules, timeline, vertices, inputs.skipBad(), once);
            try (Feed feed = new Feed(inputs, rules, vertices, timeline, sorts, checks, badValues)) {
                return task.run(feed);
            } catch (AssumedOrder.Unsorted unsorted) {
                once.accept(unsorted.getMessage() + ": not in order of time, so the file is sorted first");
                sorts = true;
            } catch (Timeline.Rescale rescale) {
                timeline = rescale.timeline();
            }
        }
    }

    /** Something done with the edges of all inputs, in order of time. It may have to be done again. */
    public interface EdgeTask<T> {
        T run(EdgeReader edges) throws IOException;
    }

    /** Runs a task that has no rules and nothing to tell. */
    public static <T> T read(InputFiles inputs, EdgeTask<T> task) throws IOException {
        return attempt(inputs, List.of(), note -> {}, feed -> task.run(feed.open(Source.Progress.NONE)));
    }

    /** Opens the inputs, and sorts them if they need it. */
    public EdgeReader open(Source.Progress progress) throws IOException {
        EdgeReader inOrder = openInOrder(progress);
        boolean isPipe = !sorts && !inputs.areFiles();
        return inputs.time().dedupes() && !isPipe
                ? new FreshEdges(inOrder, this::longestWindow, duplicates::incrementAndGet)
                : inOrder;
    }

    private long longestWindow() {
        return inputs.time().dedupes() ? Duplicates.windowOf(rules, timeline.scale()) : 0;
    }

    private EdgeReader openInOrder(Source.Progress progress) throws IOException {
        if (!sorts) {
            EdgeInput input = new EdgeInput(inputs.sources().get(0), progress, context);
            edges = inputs.areFiles()
                    ? new AssumedOrder(checked(input), input::place)
                    : new PipeOrder(
                            input,
                            checked(input),
                            timeline,
                            inputs.time(),
                            this::longestWindow,
                            duplicates::incrementAndGet);
            return edges;
        }
        SortedEdges sorted = new SortedEdges(
                vertices, (int) Math.min(MAX_SORT_BYTES, Runtime.getRuntime().maxMemory() / 12));
        edges = sorted;
        for (Source source : inputs.sources()) {
            try (EdgeReader input = checked(new EdgeInput(source, progress, context))) {
                sorted.addAll(input);
            }
        }
        return sorted;
    }

    private EdgeReader checked(EdgeInput input) {
        return new EdgeReader() {
            @Override
            public @Nullable Edge next() {
                Edge edge = input.next();
                if (edge != null) {
                    badValues.check(edge, input);
                }
                return edge;
            }

            @Override
            public void close() throws IOException {
                input.close();
            }
        };
    }

    /** Makes sure that this attempt will not be given up, which may take a second reading of the file. */
    public void confirm(Source.Progress progress) throws IOException {
        if (confirmed) {
            return;
        }
        ReadContext second =
                new ReadContext(inputs.options(), vertices, timeline.copy(), InputListener.NONE).skippingTo(skipper());
        try (EdgeInput input = new EdgeInput(inputs.sources().get(0), progress, second)) {
            EdgeReader check = new AssumedOrder(input, input::place);
            while (!confirmed && check.next() != null) {}
        } catch (InputException bad) {
            // The first reading stops at the same record and reports it, unless a limit stops it sooner.
        }
        confirmed = true;
    }

    /** Takes the attempt as final: all has been read, or no more will be. */
    void settle() {
        confirmed = true;
    }

    public VertexFile vertices() {
        return vertices;
    }

    public Timeline timeline() {
        return timeline;
    }

    /** Whether a rule fails at a value, and does not just skip its edge. */
    boolean isFatal(Skip skip) {
        return badValues.isFatal(skip);
    }

    /** Whether every rule can use every edge that has been read so far. */
    boolean isAllUsable() {
        return !badValues.hasAny();
    }

    public Losses losses() {
        return new Losses(
                context.badRecords(),
                context.notFlows(),
                duplicates.get(),
                badValues.skippedByRule(),
                badValues.failedRules());
    }

    @Override
    public void close() throws IOException {
        try (rejects) {
            // Closing a pipe could wait for a read of another thread.
            if (edges != null && (sorts || inputs.areFiles())) {
                edges.close();
            }
        }
    }
}
