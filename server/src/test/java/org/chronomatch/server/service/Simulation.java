package org.chronomatch.server.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chronomatch.pattern.Span;
import org.chronomatch.runtime.order.PartitionMerge;
import org.chronomatch.runtime.order.TimePolicy;
import org.chronomatch.server.request.Precondition;
import org.chronomatch.server.request.Refusal;

/**
 * One seeded life of a service and its store: edges out of order, stray times and repeats from partitions that fall idle
 * and grow in number, changes of rules and parameters, replays, failed writes, kills, restores from a backup, and rewinds.
 */
final class Simulation implements Closeable {
    /** Its occurrences say which edges were matched, and in which order. */
    static final String WITNESS = "witness";

    private static final int STEPS = 70;
    private static final Duration IDLE = Duration.ofNanos(3);
    private static final List<String> FILES = List.of("chronomatch.db", "chronomatch.db-wal");

    /** From which event on a rule ran, and up to which. */
    record Term(Watched rule, String name, long firstSeq, long lastSeq) {}

    private record Backup(Map<String, byte[]> files, List<Term> terms) {}

    private record Fetched(int partition, int next, Service.Delivered delivered) {}

    final List<Term> terms = new ArrayList<>();
    final Set<String> sent = new TreeSet<>();
    final boolean rewinds;
    final TimePolicy policy;
    Service service;

    private final boolean replays;
    private final ChangingRule changing = new ChangingRule();
    private final Path folder;
    private final Random random;
    private final List<List<byte[]>> partitions = new ArrayList<>(List.of(new ArrayList<>()));
    private final Map<Integer, Integer> fetched = new HashMap<>();
    private PartitionMerge<Fetched> merge;
    private Backup backup;
    private long time = 1000;
    private long nanos;

    Simulation(long seed, Path folder) throws IOException {
        this.folder = folder;
        random = new Random(seed * 0x9E3779B97F4A7C15L);
        rewinds = random.nextBoolean();
        replays = seed % 2 == 0;
        policy = new TimePolicy(
                Span.of(random.nextInt(4)),
                Span.of(rewinds ? 400 : 40),
                2 * random.nextInt(2),
                false,
                random.nextBoolean());
        start();
        Services.put(service, WITNESS, "MATCH DIFFERENT EDGES (a)-[x]->(b) WITHIN 1");
        Stream.of(Watched.values()).forEach(this::put);
        if (replays) {
            ChangingRule.setUp(service);
        }
    }

    private void start() throws IOException {
        service = Services.open(folder, policy, Span.of(replays ? 10_000 : 0), false, line -> {});
        reconnect();
    }

    private void reconnect() {
        merge = new PartitionMerge<>(IDLE);
        fetched.clear();
    }

    void run() throws IOException, SQLException {
        for (int step = 0; step < STEPS; step++) {
            produce();
            int choice = random.nextInt(replays ? 46 : 40);
            switch (choice) {
                case 0 -> partitions.add(new ArrayList<>());
                case 1, 2 -> changeRule();
                case 3 -> failOnce();
                case 4 -> restartFrom(image());
                case 5 -> backup = image();
                case 6 -> restartFrom(backup != null ? backup : image());
                case 7, 8, 9 -> rewind();
                case 40, 41, 42, 43, 44, 45 -> changeWithReplay();
                default -> deliver(random.nextInt(partitions.size()));
            }
            if (replays) {
                changing.check(service, choice < 40 && choice != 6);
            }
        }
        for (int round = 0; round < 5 || !merge.isEmpty(); round++) {
            IntStream.range(0, partitions.size()).forEach(this::deliver);
        }
        service.advance("{\"time\": 1000000}".getBytes(UTF_8), "test");
        if (replays) {
            changing.check(service, true);
        }
    }

    /** The first partitions get most, so that the last are idle for long. */
    private void produce() {
        time += random.nextInt(80) == 0 ? 60 : random.nextInt(2);
        List<byte[]> partition = partitions.get(random.nextInt(1 + random.nextInt(partitions.size())));
        if (!partition.isEmpty() && policy.dedupes() && random.nextInt(10) == 0) {
            partition.add(partition.get(partition.size() - 1));
            return;
        }
        long error = random.nextInt(sent.isEmpty() ? 4 : 25) == 0
                ? List.of(-900, 200, 900).get(random.nextInt(3))
                : -random.nextInt(4);
        String id = "e" + sent.size();
        sent.add(id);
        partition.add(Services.edge(id, vertex(), vertex(), time + error));
    }

    private String vertex() {
        return random.nextInt(3) == 0 ? "hub" : "v" + random.nextInt(5);
    }

    private void deliver(int number) {
        nanos++;
        IntStream.range(0, partitions.size()).forEach(merge::addPartition);
        List<byte[]> partition = partitions.get(number);
        int from = fetched.getOrDefault(
                number,
                service.status().numbers().getOrDefault("offset " + number, 0L).intValue());
        for (Intake.Parsed parsed : service.parse(partition.subList(from, partition.size()))) {
            merge.add(
                    number,
                    new Fetched(number, ++from, new Service.Delivered(parsed, problem -> "{}")),
                    parsed.edge().time(),
                    nanos);
        }
        fetched.put(number, from);
        merge.readToEnd(number, nanos);
        List<PartitionMerge.Released<Service.Delivered>> due = new ArrayList<>();
        Map<String, Long> offsets = new HashMap<>();
        for (PartitionMerge.Released<Fetched> released :
                merge.release(service.status().state(), service.status().stride())) {
            due.add(new PartitionMerge.Released<>(released.record().delivered(), released.stray()));
            offsets.put("offset " + released.record().partition(), (long)
                    released.record().next());
        }
        if (!due.isEmpty()) {
            service.take(due, offsets);
        }
    }

    private void put(Watched rule) {
        String name = rule.name().toLowerCase(Locale.ROOT) + terms.size();
        Services.put(service, name, rule.text);
        terms.add(new Term(rule, name, service.events().last() + 1, Long.MAX_VALUE));
    }

    private void changeRule() {
        int index = random.nextInt(terms.size());
        Term term = terms.get(index);
        if (term.lastSeq() != Long.MAX_VALUE || random.nextBoolean()) {
            put(term.rule());
        } else if (random.nextBoolean()) {
            Services.put(service, term.name(), "// Only reworded, at " + time + ".\n" + term.rule().text);
        } else {
            service.rules().remove(term.name(), Precondition.NONE, "test");
            terms.set(
                    index,
                    new Term(
                            term.rule(),
                            term.name(),
                            term.firstSeq(),
                            service.events().last()));
        }
    }

    /** Edges come in the middle of the replay, and perhaps a rewind or a kill. */
    private void changeWithReplay() throws IOException {
        List<Backup> killed = new ArrayList<>();
        service.replays().beforeRound = () -> {
            service.replays().beforeRound = () -> {};
            deliver(0);
            rewind();
            if (random.nextInt(3) == 0) {
                killed.add(image());
            }
        };
        ChangingRule.change(service, random);
        for (Backup image : killed) {
            restartFrom(image);
        }
    }

    /** The clock is the last thing that a batch writes, so all else has been done when that fails. */
    private void failOnce() throws SQLException {
        alter("CREATE TRIGGER broken BEFORE INSERT ON runtime_facts BEGIN SELECT RAISE(FAIL, 'on purpose'); END");
        try {
            deliver(0);
        } catch (Refusal failed) {
            reconnect();
        }
        alter("DROP TRIGGER broken");
    }

    private void alter(String sql) throws SQLException {
        try (Connection connection =
                        DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("state/chronomatch.db"));
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    /** The files as a kill would leave them.  */
    private Backup image() {
        try {
            return readImage();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Backup readImage() throws IOException {
        Map<String, byte[]> files = new HashMap<>();
        for (String name : FILES) {
            files.put(
                    "state/" + name, Files.readAllBytes(folder.resolve("state").resolve(name)));
        }
        for (String name : folder.resolve("rules").toFile().list()) {
            files.put(
                    "rules/" + name, Files.readAllBytes(folder.resolve("rules").resolve(name)));
        }
        return new Backup(files, List.copyOf(terms));
    }

    private void restartFrom(Backup image) throws IOException {
        service.close();
        Stream.of(folder.resolve("rules").toFile().listFiles()).forEach(File::delete);
        for (Map.Entry<String, byte[]> file : image.files().entrySet()) {
            Files.write(folder.resolve(file.getKey()), file.getValue());
        }
        terms.clear();
        terms.addAll(image.terms());
        start();
    }

    /** As an operator would who sees that the clock is ahead of the real time. */
    private void rewind() {
        Status status = service.status();
        long now = status.times().scale().toTicks(BigDecimal.valueOf(time)).longValueExact();
        if (rewinds && status.state().newest() > now && status.oldestRewind() <= now) {
            service.rewind(("{\"time\": " + time + "}").getBytes(UTF_8), null, "test");
        }
    }

    /** How many records there were, repeats included. */
    long records() {
        return partitions.stream().mapToLong(List::size).sum();
    }

    @Override
    public void close() throws IOException {
        service.close();
    }
}
