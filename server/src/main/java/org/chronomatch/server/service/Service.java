package org.chronomatch.server.service;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.chronomatch.io.InputException;
import org.chronomatch.io.Note;
import org.chronomatch.io.edge.InputListener;
import org.chronomatch.io.edge.VertexFile;
import org.chronomatch.io.write.Json;
import org.chronomatch.runtime.order.PartitionMerge;
import org.chronomatch.server.cases.CaseChange;
import org.chronomatch.server.request.Precondition;
import org.chronomatch.server.request.Refusal;
import org.chronomatch.server.store.CaseReader;
import org.chronomatch.server.store.Journal;
import org.chronomatch.server.store.Store;
import org.chronomatch.server.store.StoreException;
import org.chronomatch.server.store.StoredCase;
import org.chronomatch.text.Digests;
import org.jspecify.annotations.Nullable;

/** What the service can be asked to do, whichever way the request has come. For any thread. */
public final class Service implements Closeable {
    /** A record from a broker, and the dead letter that would tell of a problem with it. */
    public record Delivered(Intake.Parsed parsed, UnaryOperator<String> deadLetter) {}

    /** The name of the number that says how many events the webhook has taken. */
    public static final String POSTED = "posted events";

    private static final int KEPT_REFUSED = 100_000;
    private static final Duration GRACE_AT_CLOSE = Duration.ofSeconds(5);

    private final ServiceSettings settings;
    private final Monitoring monitoring;
    private final VertexFile vertices;
    private final Store store;
    private final RuleFolder folder;
    private final Transactions transactions;
    private final Timekeeper timekeeper;
    private final Replays replays;
    private final RuleEditor editor;
    private final Backtests backtests;

    private volatile boolean isStarting = true;
    private volatile @Nullable LiveParameters startingParameters;

    public Service(ServiceSettings settings, Consumer<String> log) throws IOException {
        this.settings = settings;
        monitoring = Monitoring.to(log);
        vertices = VertexFile.load(settings.input(), new InputListener() {
            @Override
            public void note(Note note) {
                log.accept(note.toString());
            }
        });
        folder = new RuleFolder(settings.rules());
        try {
            store = new Store(settings.state());
        } catch (StoreException e) {
            throw new InputException(settings.state().toString(), String.valueOf(e.getMessage()));
        }
        transactions = new Transactions(store, monitoring, this::load);
        replays = new Replays(transactions, store);
        editor = new RuleEditor(new RuleChecker(settings, vertices), folder, store, transactions, replays, start());
        backtests = new Backtests(transactions, replays, editor, settings.backtesting(vertices));
        timekeeper = new Timekeeper(settings, transactions, monitoring);
    }

    /** The first stream that the store takes has the folder's rules. */
    private LiveParameters start() throws IOException {
        try {
            transactions.submit(state -> true);
            isStarting = false;
            folder.create();
            return requireNonNull(startingParameters);
        } catch (IOException | RuntimeException e) {
            transactions.close();
            store.close();
            if (e instanceof Refusal) {
                throw new InputException(settings.state().toString(), String.valueOf(e.getMessage()));
            }
            if (e instanceof UncheckedIOException unchecked) {
                throw requireNonNull(unchecked.getCause());
            }
            throw e;
        }
    }

    private DurableStream load() throws IOException {
        DurableStream stream = new DurableStream(store, settings, vertices, monitoring);
        if (isStarting) {
            LiveParameters parameters = LiveParameters.load(settings.parameters(), store, monitoring.log());
            new StartingRules(stream, folder, new RuleChecker(settings, vertices), monitoring)
                    .resumeWith(parameters.parameters());
            startingParameters = parameters;
        } else {
            stream.resume();
        }
        return stream;
    }

    /** Takes a batch, and returns the reply as JSON. */
    public String post(byte[] body, boolean csv, @Nullable String key) {
        long started = System.nanoTime();
        String reply = once(key, body, state -> {
            List<Intake.Block> blocks = state.read(intake -> intake.batch(body, csv));
            return state.take(blocks, index -> false)
                    .toJson(state.warnings(), store.events().appended());
        });
        monitoring.metrics().timeBatch(System.nanoTime() - started);
        return reply;
    }

    /** A request that comes again with its key gets the first reply. */
    private String once(@Nullable String key, byte[] body, Transactions.Change<String> change) {
        if (key == null) {
            return transactions.submit(change);
        }
        String digest = Digests.sha256Hex(body);
        return transactions.submit(state -> {
            Store.Reply earlier = store.reply(key).orElse(null);
            if (earlier != null && !earlier.digest().equals(digest)) {
                throw new Refusal(422, "this Idempotency-Key came before with another batch; give each batch its own");
            }
            if (earlier != null) {
                return earlier.text();
            }
            String text = change.apply(state);
            store.putReply(key, new Store.Reply(digest, text));
            return text;
        });
    }

    /** Moves the clock on to the time in a body. */
    public void advance(byte[] body, String by) {
        transactions.submit(state -> {
            state.moveClock(body, by);
            return true;
        });
    }

    /** Sets the clock back to the time in a body, and returns the reply as JSON. */
    public String rewind(byte[] body, @Nullable String key, String by) {
        return once(key, body, state -> Json.of(state.rewind(body, by)));
    }

    /** Says that every record which a broker got before a moment has been taken, so that real time may move the clock. */
    public void caughtUp(Instant moment) {
        timekeeper.caughtUp(moment);
    }

    /** Reads a broker's records, without taking them yet. */
    public List<Intake.Parsed> parse(List<byte[]> records) {
        return transactions.submit(state -> state.read(intake -> intake.records(records)));
    }

    /** Takes records, together with the numbers that say so. One that is bad, or that a rule skips, gets a dead letter. */
    public void take(List<PartitionMerge.Released<Delivered>> records, Map<String, Long> numbers) {
        transactions.submit(state -> {
            List<PartitionMerge.Released<Delivered>> edges = new ArrayList<>();
            for (PartitionMerge.Released<Delivered> released : records) {
                Delivered record = released.record();
                String problem = record.parsed().problem();
                if (problem != null) {
                    store.dead().append(record.deadLetter().apply(problem));
                    state.noteBadRecord(problem);
                } else if (record.parsed().edge() != null) {
                    edges.add(released);
                }
            }
            numbers.forEach(state::setNumber);
            Receipt receipt = state.take(
                    edges.stream()
                            .map(edge -> edge.record().parsed())
                            .map(parsed -> Intake.Block.of(requireNonNull(parsed.edge()), parsed.line()))
                            .toList(),
                    index -> edges.get(index).stray());
            for (Receipt.Skipped skipped : receipt.skipped()) {
                String problem = skipped.skip().problem() + " (the other rules have had this edge)";
                store.dead()
                        .append(edges.get(skipped.index()).record().deadLetter().apply(problem));
            }
            return receipt;
        });
    }

    /** The name of the number that says how much of a journal Kafka has. */
    public static String published(Journal journal) {
        return "published " + journal.name();
    }

    public RuleEditor rules() {
        return editor;
    }

    public Backtests backtests() {
        return backtests;
    }

    /** Whether a rule that changes is replayed unless its request says otherwise. */
    public boolean replaysByDefault() {
        return settings.replays();
    }

    Replays replays() {
        return replays;
    }

    public CaseReader cases() {
        return store.caseReader();
    }

    /** Returns the case as it then is. */
    public StoredCase changeCase(long alert, CaseChange change, Precondition condition, String by) {
        return transactions.submit(state -> change.apply(alert, condition, by, store));
    }

    /** Notes that the webhook has had the events up to one, of which it has refused the last for good. */
    public void setAsideForWebhook(long seq, String entry) {
        transactions.submit(state -> {
            store.refused().append(entry);
            store.refused().dropThrough(store.refused().appended() - KEPT_REFUSED);
            state.setNumber(POSTED, seq);
            return true;
        });
    }

    /** The groups of all rules that are open now. */
    public List<OpenGroup> openGroups() {
        return transactions.look(state -> OpenGroup.allIn(state.pipeline().rules()));
    }

    /** Those of some groups that are still open, each with up to so many edges as evidence. */
    public Map<OpenGroup, OpenGroup.Described> describe(List<OpenGroup> groups, int evidence) {
        return transactions.look(state -> OpenGroup.describe(groups, evidence, state));
    }

    /** How many edges the event of a group has as evidence. */
    public int evidence() {
        return settings.evidence();
    }

    public Status status() {
        return transactions.status();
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

    public Journal audit() {
        return store.audit();
    }

    public Journal refused() {
        return store.refused();
    }

    public Monitoring monitoring() {
        return monitoring;
    }

    /** As {@link #monitoring}, with its levels and problems brought up to date. */
    public Monitoring reviewed() {
        timekeeper.review();
        if (settings.webhook()) {
            long posted = status().numbers().getOrDefault(POSTED, 0L);
            monitoring.metrics().set(Level.WEBHOOK_UNSENT_EVENTS, (double) Math.max(0, events().last() - posted));
        }
        if (settings.kafka()) {
            long sent = status().numbers().getOrDefault(published(events()), 0L);
            monitoring.metrics().set(Level.KAFKA_UNSENT_EVENTS, (double) Math.max(0, events().last() - sent));
        }
        return monitoring;
    }

    /** The metrics in Prometheus's text format. */
    public String scrape() {
        return reviewed()
                .metrics()
                .scrape(status(), monitoring.problems().present().keySet());
    }

    /** Call when it is about to be closed. A change that is slow then is given up, so that the service ends in time. */
    public void prepareToClose() {
        replays.stop();
        transactions.abandonAfter(GRACE_AT_CLOSE);
    }

    @Override
    public void close() throws IOException {
        timekeeper.close();
        transactions.close();
        store.close();
    }
}
