package org.chronomatch.server.service;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.io.InputException;
import org.chronomatch.io.Note;
import org.chronomatch.io.edge.InputListener;
import org.chronomatch.io.edge.VertexFile;
import org.chronomatch.language.Rule;
import org.chronomatch.pattern.PatternException;
import org.chronomatch.runtime.check.Requirements;
import org.chronomatch.runtime.check.RuleWarning;
import org.chronomatch.runtime.match.RunningRule;
import org.chronomatch.runtime.stream.RuleStatus;
import org.chronomatch.server.store.Journal;
import org.chronomatch.server.store.Store;
import org.chronomatch.server.store.StoreException;
import org.chronomatch.text.Digests;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;

/**
 * Carries out changes one at a time, each as one transaction that holds the edges, their events, and whatever says that
 * they have been taken. So after a crash a batch is either wholly there or wholly not, and no event is ever repeated.
 */
public final class Service implements Closeable {
    private static final int MAX_QUEUED = 64;

    private interface Change<T> {
        T apply(DurableStream stream) throws IOException;
    }

    private final ServiceSettings settings;
    private final Consumer<String> log;
    private final Metrics metrics = new Metrics();
    private final VertexFile vertices;
    private final Store store;
    private final RuleFolder folder;
    private final ThreadPoolExecutor thread =
            new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(MAX_QUEUED));
    private final ScheduledExecutorService ticker = Executors.newSingleThreadScheduledExecutor();

    /** Null after a failure, until the next change reads it again. */
    private @Nullable DurableStream stream;

    private volatile Status status = new Status(0, 0, null, Double.NaN, List.of(), Map.of());
    private volatile @Nullable String trouble;

    public Service(ServiceSettings settings, Consumer<String> log) throws IOException {
        this.settings = settings;
        this.log = log;
        vertices = VertexFile.load(settings.input(), new InputListener() {
            @Override
            public void note(Note note) {
                log.accept(note.toString());
            }
        });
        folder = new RuleFolder(settings.rules());
        List<Rule> rules =
                folder.read(settings.parameters()).stream().map(this::checked).toList();
        for (String name : settings.parameters().names()) {
            if (rules.stream().noneMatch(rule -> rule.parameters().names().contains(name))) {
                log.accept("warning: no rule has the parameter $" + name + " yet; check its spelling");
            }
        }
        try {
            store = new Store(settings.state());
        } catch (StoreException e) {
            throw new InputException(settings.state().toString(), String.valueOf(e.getMessage()));
        }
        try {
            transact(state -> {
                state.setRules(rules);
                return true;
            });
        } catch (Refusal e) {
            store.close();
            throw new InputException(settings.state().toString(), String.valueOf(e.getMessage()));
        }
        if (settings.wallClock()) {
            var unused = ticker.scheduleWithFixedDelay(this::tick, 1, 1, TimeUnit.SECONDS);
        }
    }

    private void tick() {
        try {
            submit(state -> {
                state.followWallClock();
                return true;
            });
        } catch (Refusal busyOrFailing) {
            // The next tick makes up for this one.
        }
    }

    private <T> T submit(Change<T> change) {
        try {
            return CompletableFuture.supplyAsync(() -> transact(change), thread).join();
        } catch (RejectedExecutionException e) {
            throw thread.isShutdown()
                    ? new Refusal(503, "the service is stopping; try again later")
                    : new Refusal(429, "too many requests are waiting; slow down and try again");
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** A change may refuse only before it has touched anything. */
    private <T> T transact(Change<T> change) {
        boolean committed = false;
        try {
            DurableStream state = stream;
            stream = null;
            if (state == null) {
                store.rollBack();
                state = new DurableStream(store, settings, vertices, metrics, log);
            }
            store.begin();
            T result;
            try {
                result = change.apply(state);
            } catch (Refusal refusal) {
                store.rollBack();
                stream = state;
                throw refusal;
            }
            state.save();
            store.commit();
            committed = true;
            stream = state;
            status = state.status();

            trouble = null;
            return result;
        } catch (StoreException e) {
            throw fail(e.isDamage() ? 500 : 507, String.valueOf(e.getMessage()));
        } catch (IOException e) {
            throw fail(507, "a file cannot be written (" + e.getMessage() + "); check the disk and the rules folder");
        } catch (OutOfMemoryError e) {
            throw fail(503, "out of memory; send smaller batches, or give Java more, as in JAVA_OPTS=-Xmx8g");
        } finally {
            metrics.settle(committed);
        }
    }

    private Refusal fail(int httpStatus, String problem) {
        if (!problem.equals(trouble)) {
            log.accept("error: " + problem);
        }
        trouble = problem;
        return new Refusal(httpStatus, problem);
    }

    /** Takes a batch, and returns the reply as JSON. A batch that comes again with its key gets the first reply. */
    public String post(byte[] body, boolean csv, @Nullable String key) {
        long started = System.nanoTime();
        String digest = key == null ? "" : Digests.sha256Hex(body);
        String reply = submit(state -> {
            Store.Reply earlier = key == null ? null : store.reply(key).orElse(null);
            if (earlier != null) {
                if (!earlier.digest().equals(digest)) {
                    throw new Refusal(
                            422, "this Idempotency-Key came before with another batch; give each batch its own");
                }
                return earlier.text();
            }
            List<Intake.Parsed> records = state.read(intake -> intake.batch(body, csv));
            String text =
                    state.take(records).toJson(state.warnings(), store.events().appended());
            if (key != null) {
                store.putReply(key, new Store.Reply(digest, text));
            }
            return text;
        });
        metrics.timeBatch(System.nanoTime() - started);
        return reply;
    }

    /** Moves the clock to the time in a body. */
    public void advance(byte[] body) {
        submit(state -> {
            state.advanceTo(state.read(intake -> intake.time(body)));
            return true;
        });
    }

    /** Reads Kafka's records, without taking them yet. */
    public List<Intake.Parsed> parse(List<byte[]> records) {
        return submit(state -> state.read(intake -> intake.records(records)));
    }

    /** A record from a broker, and the dead letter that would tell of a problem with it. */
    public record Delivered(Intake.Parsed parsed, UnaryOperator<String> deadLetter) {}

    /** Takes records, together with the numbers that say so. One that is bad, or that a rule skips, gets a dead letter. */
    public void take(List<Delivered> records, Map<String, Long> numbers) {
        submit(state -> {
            List<Delivered> edges = new ArrayList<>();
            for (Delivered record : records) {
                String problem = record.parsed().problem();
                if (problem != null) {
                    store.dead().append(record.deadLetter().apply(problem));
                    metrics.later(() -> metrics.count("bad.records", 1));
                } else if (record.parsed().edge() != null) {
                    edges.add(record);
                }
            }
            numbers.forEach(state::setNumber);
            Receipt receipt = state.take(edges.stream().map(Delivered::parsed).toList());
            for (Receipt.Skipped skipped : receipt.skipped()) {
                String problem = skipped.skip().problem() + " (the other rules have had this edge)";
                store.dead().append(edges.get(skipped.index()).deadLetter().apply(problem));
            }
            return receipt;
        });
    }

    /** The name of the number that says how much of a journal Kafka has. */
    public static String published(Journal journal) {
        return "published " + journal.name();
    }

    /** A rule with the service's options, once it is known to run. */
    private Rule checked(Rule written) {
        Rule rule = settings.meaning().apply(written).withZone(settings.input().zone());
        RunningRule.builder(rule).timeScale(new TimeScale(TimeUnit.SECONDS, 9)).build();
        for (RuleWarning lack : new Requirements(List.of(rule)).lackingInVertices(vertices.catalog())) {
            throw new InputException("rule " + Texts.quote(rule.name()), lack.text());
        }
        return rule;
    }

    /** Adds or replaces a rule. Returns whether it was there before. */
    public boolean putRule(String name, String text) {
        Rule rule;
        try {
            rule = checked(Rule.parse(name, text, settings.parameters()));
        } catch (PatternException bad) {
            throw new Refusal(400, String.valueOf(bad.getMessage()), bad.line(), bad.column());
        } catch (InputException bad) {
            throw new Refusal(400, String.valueOf(bad.getMessage()));
        }
        // The file first: if the commit is then lost, the next start finishes the change from the folder.
        return submit(state -> {
            RuleStatus known = state.rule(name).orElse(null);
            if (known == null) {
                RuleFolder.checkName(name);
            }
            if (known == null || !known.rule().text().equals(text)) {
                folder.write(name, text);
            }
            state.putRule(rule);
            return known != null;
        });
    }

    public void removeRule(String name) {
        submit(state -> {
            if (state.rule(name).isPresent()) {
                folder.write(name, null);
                state.removeRule(name);
            }
            return true;
        });
    }

    public Status status() {
        return status;
    }

    /** Why the last change failed, unless one has succeeded since. */
    public Optional<String> trouble() {
        return Optional.ofNullable(trouble);
    }

    public Journal events() {
        return store.events();
    }

    public Journal late() {
        return store.late();
    }

    public Journal dead() {
        return store.dead();
    }

    public Metrics metrics() {
        return metrics;
    }

    /** The metrics in Prometheus's text format. */
    public String scrape() {
        metrics.set("queued.requests", thread.getQueue().size());
        return metrics.scrape(status);
    }

    @Override
    public void close() throws IOException {
        ticker.shutdown();
        thread.shutdown();
        try {
            while (!thread.awaitTermination(1, TimeUnit.SECONDS)) {}
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        store.close();
    }
}
