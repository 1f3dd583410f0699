package org.chronomatch.server.service;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.io.InputException;
import org.chronomatch.io.Note;
import org.chronomatch.io.edge.InputListener;
import org.chronomatch.io.edge.VertexFile;
import org.chronomatch.io.write.Json;
import org.chronomatch.language.Rule;
import org.chronomatch.pattern.PatternException;
import org.chronomatch.runtime.alert.OpenAlert;
import org.chronomatch.runtime.check.Requirements;
import org.chronomatch.runtime.check.RuleWarning;
import org.chronomatch.runtime.match.RunningRule;
import org.chronomatch.runtime.order.PartitionMerge;
import org.chronomatch.runtime.pipeline.RuleStatus;
import org.chronomatch.server.store.Journal;
import org.chronomatch.server.store.Store;
import org.chronomatch.server.store.StoreException;
import org.chronomatch.text.Digests;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;

/** What the service can be asked to do, whichever way the request has come. For any thread. */
public final class Service implements Closeable {
    /** A record from a broker, and the dead letter that would tell of a problem with it. */
    public record Delivered(Intake.Parsed parsed, UnaryOperator<String> deadLetter) {}

    /** The name of the number that says how many events the webhook has taken. */
    public static final String POSTED = "posted events";

    private static final Duration GRACE_AT_CLOSE = Duration.ofSeconds(5);

    private final ServiceSettings settings;
    private final Monitoring monitoring;
    private final VertexFile vertices;
    private final Store store;
    private final RuleFolder folder;
    private final Transactions transactions;
    private final Timekeeper timekeeper;

    /** Those of the folder, until the store has taken them. */
    private @Nullable List<Rule> startingRules;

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
        transactions = new Transactions(store, monitoring, this::load);
        startWith(rules);
        timekeeper = new Timekeeper(settings, transactions, monitoring);
    }

    private void startWith(List<Rule> rules) throws IOException {
        startingRules = rules;
        try {
            transactions.submit(state -> true);
            startingRules = null;
            folder.create();
        } catch (IOException | RuntimeException e) {
            transactions.close();
            store.close();
            if (e instanceof Refusal) {
                throw new InputException(settings.state().toString(), String.valueOf(e.getMessage()));
            }
            throw e;
        }
        if (rules.isEmpty()) {
            monitoring
                    .log()
                    .accept("warning: " + folder + " has no rule yet, so nothing is matched; PUT /rules/NAME adds one");
        }
    }

    private DurableStream load() {
        List<Rule> rules = startingRules;
        return new DurableStream(store, settings, vertices, monitoring, registry -> {
            if (rules != null) {
                StartingRules.apply(rules, folder, registry, monitoring);
            }
        });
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
    public void advance(byte[] body) {
        transactions.submit(state -> {
            state.moveClock(body);
            return true;
        });
    }

    /** Sets the clock back to the time in a body, and returns the reply as JSON. */
    public String rewind(byte[] body, @Nullable String key) {
        return once(key, body, state -> Json.of(state.rewind(body)));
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
        return transactions.submit(state -> {
            RuleStatus known = state.rule(name).orElse(null);
            if (known == null) {
                RuleFolder.checkName(name);
            }
            if (known == null || !known.rule().text().strip().equals(text.strip())) {
                folder.write(name, text);
            }
            state.putRule(rule);
            return known != null;
        });
    }

    /** Starts a suspended rule again, with an empty window. Any other runs on. */
    public void resumeRule(String name) {
        transactions.submit(state -> {
            state.rule(name).ifPresent(known -> state.putRule(known.rule()));
            return true;
        });
    }

    public void removeRule(String name) {
        transactions.submit(state -> {
            if (state.rule(name).isPresent()) {
                folder.write(name, null);
                state.removeRule(name);
            }
            return true;
        });
    }

    /** The groups of all rules that are open now. */
    public List<OpenGroup> openGroups() {
        return transactions.look(state -> OpenGroup.allIn(state.pipeline().rules()));
    }

    /** Those of some groups that are still open, each with up to so many edges as evidence. */
    public Map<OpenGroup, OpenAlert> describe(List<OpenGroup> groups, int evidence) {
        return transactions.look(
                state -> OpenGroup.describe(groups, evidence, state.pipeline().rules()));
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
        transactions.abandonAfter(GRACE_AT_CLOSE);
    }

    @Override
    public void close() throws IOException {
        timekeeper.close();
        transactions.close();
        store.close();
    }
}
