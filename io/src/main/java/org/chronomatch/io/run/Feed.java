package org.chronomatch.io.run;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.chronomatch.io.InputException;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.edge.EdgeReader;
import org.chronomatch.io.edge.Input;
import org.chronomatch.io.edge.Needs;
import org.chronomatch.io.edge.Reading;
import org.chronomatch.io.edge.Vertices;
import org.chronomatch.io.order.AssumedOrder;
import org.chronomatch.io.order.LateEdges;
import org.chronomatch.io.order.SortedEdges;
import org.chronomatch.io.value.Timeline;
import org.chronomatch.pattern.TemporalPattern;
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

    private final Inputs inputs;
    private final Needs needs;
    private final Vertices vertices;
    private final Timeline timeline;
    private final boolean sorts;
    private final Reading reading;
    private final @Nullable RejectsFile rejects;
    private @Nullable EdgeReader edges;
    private volatile boolean confirmed;

    private Feed(
            Inputs inputs, Needs needs, Vertices vertices, Timeline timeline, boolean sorts, Consumer<String> notes) {
        this.inputs = inputs;
        this.needs = needs;
        this.vertices = vertices;
        this.timeline = timeline;
        this.sorts = sorts;
        rejects = inputs.rejects() == null ? null : new RejectsFile(inputs.rejects(), inputs);
        reading =
                new Reading(inputs.options(), needs, vertices, timeline, notes, rejects != null ? rejects : skipper());
        confirmed = sorts || !inputs.areFiles();
    }

    private Reading.@Nullable Rejects skipper() {
        return inputs.skipBad() ? (input, line, problem, record) -> {} : null;
    }

    /** Runs a task on feeds until one holds to the end. Each note is passed on once. */
    public static <T> T attempt(Inputs inputs, List<TemporalPattern> rules, Consumer<String> notes, Task<T> task)
            throws IOException {
        Set<String> said = ConcurrentHashMap.newKeySet();
        Consumer<String> once = note -> {
            if (said.add(note)) {
                notes.accept(note);
            }
        };
        Needs needs = new Needs(rules);
        Vertices vertices = Vertices.load(inputs.options(), needs, once);
        Timeline timeline = Timeline.undecided(inputs.areFiles());
        boolean sorts = inputs.sources().size() > 1;
        while (true) {
            try (Feed feed = new Feed(inputs, needs, vertices, timeline, sorts, once)) {
                return task.run(feed);
            } catch (AssumedOrder.Unsorted unsorted) {
                once.accept(unsorted.getMessage() + ": not in order of time, so the file is sorted first");
                sorts = true;
            } catch (Timeline.Rescale rescale) {
                timeline = rescale.timeline();
            }
        }
    }

    /** Opens the inputs, and sorts them if they need it. */
    public EdgeReader open(Source.Monitor monitor) throws IOException {
        if (!sorts) {
            Input input = new Input(inputs.sources().get(0), monitor, reading);
            edges = inputs.areFiles() ? new AssumedOrder(input) : new LateEdges(input, timeline, inputs.lateness());
            return edges;
        }
        SortedEdges sorted = new SortedEdges(
                vertices, (int) Math.min(MAX_SORT_BYTES, Runtime.getRuntime().maxMemory() / 12));
        edges = sorted;
        for (Source source : inputs.sources()) {
            try (Input input = new Input(source, monitor, reading)) {
                sorted.addAll(input);
            }
        }
        return sorted;
    }

    /** Makes sure that this attempt will not be given up, which may take a second reading of the file. */
    public void confirm(Source.Monitor monitor) throws IOException {
        if (confirmed) {
            return;
        }
        Reading second = new Reading(inputs.options(), needs, vertices, timeline.copy(), note -> {}, skipper());
        try (EdgeReader check = new AssumedOrder(new Input(inputs.sources().get(0), monitor, second))) {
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

    public Reading reading() {
        return reading;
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
