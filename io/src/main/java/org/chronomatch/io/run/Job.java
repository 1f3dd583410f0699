package org.chronomatch.io.run;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.chronomatch.Event;
import org.chronomatch.StreamMatcher;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.io.InputException;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.edge.Reading;
import org.chronomatch.io.value.Timeline;
import org.chronomatch.io.write.EventWriter;
import org.chronomatch.io.write.TimeText;
import org.chronomatch.pattern.TemporalPattern;
import org.jspecify.annotations.Nullable;

/** Runs some rules over some inputs, in one pass. */
public final class Job {
    /** Results wait no longer than this in the buffer. */
    private static final long MAX_HOLD_NANOS = TimeUnit.SECONDS.toNanos(2);

    /**
     * What to run.
     *
     * @param configure settings for each rule's matcher
     * @param limit the occurrences at which to stop, or 0
     */
    public record Settings(
            List<TemporalPattern> rules,
            Inputs inputs,
            UnaryOperator<StreamMatcher.Builder> configure,
            int threads,
            long limit,
            @Nullable Duration timeout) {}

    /** Makes a writer of events. It is called anew for each attempt at the input. */
    public interface Output {
        EventWriter open(TimeText times, OutputStream out) throws IOException;
    }

    private final Settings settings;
    private final Consumer<String> notes;
    private final AtomicLong bytesRead = new AtomicLong();
    private volatile boolean timedOut;
    private volatile @Nullable Attempt current;

    public Job(Settings settings, Consumer<String> notes) {
        this.settings = settings;
        this.notes = notes;
    }

    /** Counts the occurrences. */
    public Outcome count() throws IOException {
        return run(null, OutputStream.nullOutputStream());
    }

    /** Writes the events. */
    public Outcome list(Output output, OutputStream out) throws IOException {
        return run(output, out);
    }

    /** The bytes of input that the present attempt has read. Any thread may ask. */
    public long bytesRead() {
        return bytesRead.get();
    }

    /** The edges that it has matched. Any thread may ask. */
    public long edgesDone() {
        Attempt attempt = current;
        return attempt == null ? 0 : attempt.edges.get();
    }

    private Outcome run(@Nullable Output output, OutputStream out) throws IOException {
        Duration timeout = settings.timeout();
        Thread timer = timeout == null ? null : startTimer(timeout);
        try {
            return Feed.attempt(settings.inputs(), settings.rules(), notes, feed -> {
                Attempt attempt = new Attempt(feed, output, out);
                current = attempt;
                bytesRead.set(0);
                return attempt.run();
            });
        } finally {
            current = null;
            if (timer != null) {
                timer.interrupt();
            }
        }
    }

    private Thread startTimer(Duration timeout) {
        Thread timer = new Thread(
                () -> {
                    try {
                        TimeUnit.NANOSECONDS.sleep(timeout.toNanos());
                    } catch (InterruptedException finishedInTime) {
                        return;
                    }
                    timedOut = true;
                    Attempt attempt = current;
                    if (attempt != null) {
                        attempt.stop();
                    }
                },
                "chronomatch-timeout");
        timer.setDaemon(true);
        timer.start();
        return timer;
    }

    private final class Attempt implements Source.Monitor {
        private final Feed feed;
        private final @Nullable Output output;
        private final HeldOutput out;
        private final AtomicLong edges = new AtomicLong();
        private volatile @Nullable RuleSet rules;
        private volatile boolean stopped;
        private @Nullable Exception failure;
        private long listed;
        private long lastFlush = System.nanoTime();

        Attempt(Feed feed, @Nullable Output output, OutputStream out) {
            this.feed = feed;
            this.output = output;
            this.out = new HeldOutput(out, feed, this);
        }

        Outcome run() throws IOException {
            Pump pump = new Pump(feed, () -> stopped || timedOut, bytesRead);
            boolean mayWaitForever = !settings.inputs().areFiles();
            try {
                if (settings.threads() > 1 || (mayWaitForever && settings.timeout() != null)) {
                    pump.runAhead(this::take, mayWaitForever);
                } else {
                    pump.run(this::take);
                }
            } catch (InputException bad) {
                Failures.rethrow(failure);
                feed.settle();
                out.flush();
                throw bad;
            }
            Failures.rethrow(failure);
            RuleSet all = rules();
            boolean limited = isAtLimit(all);
            if (!limited) {
                all.finish();
            }
            boolean cutShort = timedOut && !limited;
            Failures.rethrow(failure);
            feed.confirm(this);
            out.flush();
            return outcome(
                    all, limited ? Outcome.Ending.LIMIT : cutShort ? Outcome.Ending.TIMEOUT : Outcome.Ending.COMPLETE);
        }

        /** A run that is out of time shows what it has found, whatever the rest of the file would have said. */
        @Override
        public void read(int bytes) {
            if (timedOut) {
                feed.settle();
            }
        }

        private void take(List<Edge> batch, boolean idle) {
            if (stopped) {
                return;
            }
            try {
                if (!batch.isEmpty()) {
                    RuleSet all = rules();
                    all.addAll(batch);
                    edges.addAndGet(batch.size());
                    stopped |= isAtLimit(all);
                }
                if (failure == null && (idle || System.nanoTime() - lastFlush > MAX_HOLD_NANOS)) {
                    out.flush();
                    lastFlush = System.nanoTime();
                }
            } catch (IOException e) {
                fail(e);
            }
        }

        private boolean isAtLimit(RuleSet all) {
            return settings.limit() > 0 && all.occurrences().compareTo(BigInteger.valueOf(settings.limit())) >= 0;
        }

        /** The matchers wait for the first edge, which decides the unit of time. */
        private RuleSet rules() throws IOException {
            RuleSet all = rules;
            if (all == null) {
                Timeline timeline = feed.reading().timeline();
                EventWriter writer = output == null ? null : output.open(TimeText.of(timeline), out);
                List<StreamMatcher> matchers = new ArrayList<>();
                for (TemporalPattern rule : settings.rules()) {
                    matchers.add(matcher(rule, timeline.scale(), writer));
                }
                all = new RuleSet(matchers, writer != null);
                rules = all;
                if (timedOut) {
                    all.stop();
                }
            }
            return all;
        }

        private StreamMatcher matcher(TemporalPattern rule, TimeScale scale, @Nullable EventWriter writer) {
            StreamMatcher.Builder builder =
                    settings.configure().apply(StreamMatcher.builder(rule)).timeScale(scale);
            // Rules that take turns at every edge leave no batch for threads to share.
            builder.threads(writer != null && settings.rules().size() > 1 ? 1 : settings.threads());
            if (settings.limit() > 0) {
                builder.limit(settings.limit());
            }
            return (writer == null ? builder : builder.listener(event -> write(event, writer))).build();
        }

        private void write(Event event, EventWriter writer) {
            try {
                writer.write(event);
                if (event.type() == Event.Type.OCCUR && ++listed == settings.limit()) {
                    stop();
                }
            } catch (IOException | RuntimeException e) {
                fail(e);
            }
        }

        private void fail(Exception e) {
            failure = e;
            stop();
        }

        void stop() {
            stopped = true;
            RuleSet all = rules;
            if (all != null) {
                all.stop();
            }
        }

        private Outcome outcome(RuleSet all, Outcome.Ending ending) {
            Map<String, BigInteger> byRule = new LinkedHashMap<>();
            Map<String, Long> statistics = new LinkedHashMap<>();
            for (int i = 0; i < settings.rules().size(); i++) {
                StreamMatcher matcher = all.matchers().get(i);
                byRule.put(settings.rules().get(i).name(), matcher.occurrences());
                matcher.statistics().forEach((name, value) -> statistics.merge(name, value, Long::sum));
            }
            statistics.put("edges", edges.get());
            BigInteger total =
                    ending == Outcome.Ending.LIMIT ? BigInteger.valueOf(settings.limit()) : all.occurrences();
            Reading reading = feed.reading();
            return new Outcome(
                    ending, total, byRule, edges.get(), reading.badRecords(), reading.notFlows(), statistics);
        }
    }
}
