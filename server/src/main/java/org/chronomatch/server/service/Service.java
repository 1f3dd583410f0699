package org.chronomatch.server.service;

import java.io.Closeable;
import java.io.IOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.io.InputException;
import org.chronomatch.io.edge.Needs;
import org.chronomatch.io.edge.Vertices;
import org.chronomatch.io.write.Json;
import org.chronomatch.language.Patterns;
import org.chronomatch.pattern.PatternException;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.pattern.Ties;
import org.chronomatch.server.store.Journal;
import org.chronomatch.server.store.Store;
import org.chronomatch.server.store.StoreException;
import org.jspecify.annotations.Nullable;

/**
 * Carries out changes one at a time, each as one transaction that holds the edges, their events, and whatever says that
 * they have been taken. So after a crash a batch is either wholly there or wholly not, and no event is ever repeated.
 */
public final class Service implements Closeable {
    private static final int MAX_QUEUED = 64;
    private static final int MAX_NAMED_IN_REPLY = 1000;

    private interface Change<T> {
        T apply(Watch watch) throws IOException;
    }

    private final ServiceSettings settings;
    private final Consumer<String> log;
    private final Metrics metrics = new Metrics();
    private final Vertices vertices;
    private final Store store;
    private final RuleFolder folder;
    private final ThreadPoolExecutor thread =
            new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(MAX_QUEUED));
    private final ScheduledExecutorService ticker = Executors.newSingleThreadScheduledExecutor();

    /** Null after a failure, until the next change reads it again. */
    private @Nullable Watch watch;

    private volatile Status status = new Status(0, 0, "null", Double.NaN, List.of(), Map.of());
    private volatile @Nullable String trouble;

    public Service(ServiceSettings settings, Consumer<String> log) throws IOException {
        this.settings = settings;
        this.log = log;
        vertices = Vertices.load(settings.input(), new Needs(List.of()), log);
        folder = new RuleFolder(settings.rules());
        Map<String, String> texts = folder.read();
        texts.forEach(this::checkRule);
        try {
            store = new Store(settings.state());
        } catch (StoreException e) {
            throw new InputException(settings.state().toString(), String.valueOf(e.getMessage()));
        }
        try {
            transact(state -> follow(texts, state));
        } catch (Refusal e) {
            store.close();
            throw new InputException(settings.state().toString(), String.valueOf(e.getMessage()));
        }
        if (settings.wallClock()) {
            var unused = ticker.scheduleWithFixedDelay(this::tick, 1, 1, TimeUnit.SECONDS);
        }
    }

    /** Under other ties or uniqueness a rule is another rule, whose matches so far were never reported. */
    private boolean follow(Map<String, String> texts, Watch watch) {
        long meaning = (settings.ties() == Ties.ARRIVAL ? 1L : 0L) + (settings.unique() ? 2L : 0L);
        boolean sameMeaning = watch.fact("meaning") == meaning;
        watch.setFact("meaning", meaning);
        watch.rules().names().stream().filter(name -> !texts.containsKey(name)).forEach(watch.rules()::remove);
        texts.forEach((name, text) -> {
            if (!sameMeaning || !watch.rules().has(name, text)) {
                watch.putRule(name, text);
            }
        });
        return true;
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
            Watch state = watch;
            watch = null;
            if (state == null) {
                store.rollBack();
                state = new Watch(store, settings, vertices, metrics, log);
            }
            store.begin();
            T result;
            try {
                result = change.apply(state);
            } catch (Refusal refusal) {
                store.rollBack();
                watch = state;
                throw refusal;
            }
            store.commit();
            committed = true;
            watch = state;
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
        String digest = key == null ? "" : digest(body);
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
            String text = reply(records.size(), state.take(records));
            if (key != null) {
                store.putReply(key, new Store.Reply(digest, text));
            }
            return text;
        });
        metrics.timeBatch(System.nanoTime() - started);
        return reply;
    }

    private String reply(int records, List<Watch.Aside> aside) {
        Map<String, Object> reply = new LinkedHashMap<>(Map.of("accepted", records - aside.size()));
        for (String reason : List.of("late", "ahead")) {
            List<Watch.Aside> own =
                    aside.stream().filter(edge -> edge.reason().equals(reason)).toList();
            reply.put(reason, own.size());
            reply.put(
                    reason + "_edges",
                    own.stream()
                            .limit(MAX_NAMED_IN_REPLY)
                            .map(edge -> new TreeMap<>(Map.of("line", edge.line(), "id", edge.id())))
                            .toList());
        }
        reply.put("last_seq", store.events().appended());
        return Json.of(reply);
    }

    private static String digest(byte[] body) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(body));
        } catch (NoSuchAlgorithmException everyJavaHasIt) {
            throw new AssertionError(everyJavaHasIt);
        }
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

    /** Takes edges and dead letters, together with the facts that say so. */
    public void take(List<Intake.Parsed> edges, List<String> deadLetters, Map<String, Long> facts) {
        submit(state -> {
            deadLetters.forEach(store.dead()::append);
            metrics.later(() -> metrics.count("bad.records", deadLetters.size()));
            facts.forEach(state::setFact);
            return state.take(edges);
        });
    }

    /** The name of the fact that says how much of a journal Kafka has. */
    public static String published(Journal journal) {
        return "published " + journal.name();
    }

    private void checkRule(String name, String text) {
        TemporalPattern rule = Patterns.parse(name, text);
        settings.matcher(rule).timeScale(new TimeScale(TimeUnit.SECONDS, 9)).build();
        Vertices.load(settings.input(), new Needs(List.of(rule)), note -> {});
    }

    /** Adds or replaces a rule, or with null text removes it. Returns whether it was there before. */
    public boolean changeRule(String name, @Nullable String text) {
        try {
            if (text != null) {
                checkRule(name, text);
            }
        } catch (PatternException | InputException bad) {
            throw new Refusal(400, String.valueOf(bad.getMessage()));
        }
        // The file first: if the commit is then lost, the next start finishes the change from the folder.
        return submit(state -> {
            boolean known = state.rules().text(name) != null;
            if (!known && text != null) {
                RuleFolder.checkName(name);
            }
            if (text == null && known) {
                folder.write(name, null);
                state.rules().remove(name);
            } else if (text != null
                    && (!state.rules().has(name, text) || state.rules().isSuspended(name))) {
                folder.write(name, text);
                state.putRule(name, text);
            }
            return known;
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
