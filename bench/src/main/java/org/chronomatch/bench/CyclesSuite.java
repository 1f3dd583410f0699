package org.chronomatch.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.chronomatch.batch.Feed;
import org.chronomatch.batch.InputFiles;
import org.chronomatch.graph.Edge;
import org.jspecify.annotations.Nullable;

/** Cycles and butterflies beside the programs that are written for them, and the laundering rules with paths beside the floor. */
final class CyclesSuite {
    private static final double CAP = 120;
    private static final int HOUR = 3600;
    private static final String COLLEGE = "CollegeMsg";
    private static final String EMAIL = "email-Eu-core-temporal";
    private static final String ANSWERS = "sx-mathoverflow-a2q";

    private static final String CYCLE = "MATCH (a)-[p]->{2,}(a)";
    private static final String BUTTERFLY =
            "MATCH (a)-[w]->(b)<-[x]-(c)-[y]->(d)<-[z]-(a) WHERE w BEFORE x AND w BEFORE y AND w BEFORE z";

    private record Job(String stream, int hours) {}

    private record Contact(int source, int target, long time) {}

    private static final List<Job> CYCLES = List.of(
            new Job(COLLEGE, 10),
            new Job(COLLEGE, 40),
            new Job(EMAIL, 10),
            new Job(EMAIL, 36),
            new Job(ANSWERS, 7 * 24),
            new Job(ANSWERS, 30 * 24));

    private static final List<Job> BUTTERFLIES = List.of(
            new Job(COLLEGE, 40 * 24), new Job(EMAIL, 7 * 24), new Job(EMAIL, 20 * 24), new Job(ANSWERS, 40 * 24));

    private final Bench bench;

    private CyclesSuite(Bench bench) {
        this.bench = bench;
    }

    static void run(Bench bench) throws IOException {
        if (Payments.areThere(bench)) {
            CyclesSuite suite = new CyclesSuite(bench);
            suite.cycles();
            suite.butterflies();
            suite.laundering();
        }
    }

    private static Markdown table(String what) {
        return new Markdown(
                what + ", in seconds. The peer has one thread. A ratio above 1 is in our favour.",
                "stream",
                "hours",
                "count",
                "ours",
                "MB",
                "the peer's falls short by",
                "peer",
                "ratio",
                "ours on two threads",
                "ratio");
    }

    private void cycles() throws IOException {
        Markdown table = table("Cycles");
        for (Job job : bench.quick ? CYCLES.subList(0, 1) : CYCLES) {
            Path list =
                    write("cycles.txt", Stream.of(), contactsOf(job), contact -> contact.source + " " + contact.target);
            Path johnson = bench.johnson;
            Turns.Run peer = johnson == null
                    ? null
                    : () -> Measured.reading(
                            CyclesSuite::totalIn,
                            CAP,
                            johnson,
                            "-f",
                            list,
                            "-algo",
                            4,
                            "-cunion",
                            "-tw",
                            job.hours,
                            "-n",
                            1);
            compare(job, CYCLE, list, peer, table);
        }
    }

    private static String totalIn(Path output) throws IOException {
        return Files.readString(output).replaceAll("(?s).*Total, ([0-9]+).*", "$1");
    }

    /** Sources and targets are different vertices. The peer numbers each sort from 0, and is first told how many there are. */
    private void butterflies() throws IOException {
        Markdown table = table("Butterflies");
        for (Job job : bench.quick ? BUTTERFLIES.subList(0, 1) : BUTTERFLIES) {
            List<Contact> contacts = contactsOf(job);
            int vertices = 1
                    + contacts.stream()
                            .mapToInt(contact -> Math.max(contact.source, contact.target))
                            .max()
                            .orElseThrow();
            Path ours = write(
                    "butterflies.txt",
                    Stream.of(),
                    contacts,
                    contact -> contact.source + " " + (vertices + contact.target));
            Path theirs = write(
                    "butterflies.tbc",
                    Stream.of(vertices + " " + vertices),
                    contacts,
                    contact -> contact.source + " " + contact.target);
            Path tbc = bench.tbc;
            Turns.Run peer = tbc == null
                    ? null
                    : () -> Measured.reading(CyclesSuite::sumOfTypesIn, CAP, tbc, theirs, job.hours * HOUR, 3);
            compare(job, BUTTERFLY, ours, peer, table);
        }
    }

    /** The first line has the number of types, and then the count of each. */
    private static String sumOfTypesIn(Path output) throws IOException {
        String counts = Files.readString(output).lines().findFirst().orElse("");
        return Long.toString(Stream.of(counts.strip().split(" +", -1))
                .skip(1)
                .mapToLong(Long::parseLong)
                .sum());
    }

    /** With no self-loops and only the first edge of each time, since the peers treat ties in ways of their own. */
    private List<Contact> contactsOf(Job job) throws IOException {
        return Feed.read(InputFiles.of(bench.shared.resolve("data/" + job.stream + ".txt.gz")), edges -> {
            Map<Long, Contact> byTime = new LinkedHashMap<>();
            for (Edge edge; (edge = edges.next()) != null; ) {
                long time = TimeUnit.NANOSECONDS.toSeconds(edge.time());
                if (!edge.source().equals(edge.target())) {
                    byTime.putIfAbsent(
                            time,
                            new Contact(
                                    Integer.parseInt(edge.source().id()),
                                    Integer.parseInt(edge.target().id()),
                                    time));
                }
            }
            return List.copyOf(byTime.values());
        });
    }

    private Path write(String name, Stream<String> header, List<Contact> contacts, Function<Contact, String> ends)
            throws IOException {
        return Files.write(
                bench.out.resolve(name),
                Stream.concat(header, contacts.stream().map(contact -> ends.apply(contact) + " " + contact.time))
                        .toList());
    }

    /** The peers' windows include their bounds, so ours is a second longer. They take long, and are run once. */
    private void compare(Job job, String pattern, Path list, Turns.@Nullable Run peer, Markdown table)
            throws IOException {
        String rule = pattern + " WITHIN " + (job.hours * HOUR + 1);
        Turns ours = Turns.take(
                bench,
                () -> Measured.ours(CAP, "count", "-e", rule, list, "--threads", 1),
                () -> Measured.ours(CAP, "count", "-e", rule, list, "--threads", 2));
        Measured one = ours.first();
        Measured two = ours.second().expect(one.count(), job);
        Measured theirs = peer == null ? null : peer.once();
        table.row(
                job.stream,
                job.hours,
                one.count(),
                one.time(),
                one.megabytes(),
                theirs == null ? "" : shortfall(theirs, one, job),
                theirs == null ? "" : theirs.time(),
                theirs == null ? "" : theirs.seconds() / one.seconds(),
                two.time(),
                theirs == null ? "" : theirs.seconds() / two.seconds());
    }

    /** IBM's program counts the cycles on one ring of vertices in 32 bits. Any other difference ends the run. */
    private static String shortfall(Measured theirs, Measured ours, Job job) {
        long difference = theirs.finished() && ours.finished()
                ? Long.parseLong(ours.count()) - Long.parseLong(theirs.count())
                : 0;
        if (difference < 0 || (int) difference != 0) {
            theirs.expect(ours.count(), job);
        }
        return difference == 0 ? "" : (difference >> Integer.SIZE) + " * 2^32";
    }

    private void laundering() throws IOException {
        Markdown table = new Markdown(
                "The laundering rules with paths of any length, with no known accounts.",
                "rule",
                "stream",
                "command",
                "alerts",
                "ours",
                "MB",
                "floor",
                "times the floor");
        for (String kind : Payments.WITH_HUBS) {
            Path stream = Payments.stream(bench, kind, Payments.usualEdges(bench));
            double floor = FloorSuite.floor(bench, stream);
            for (String name : List.of("cycle", "chain")) {
                Path rule = Bench.root().resolve("rules/laundering/" + name + ".pattern");
                for (String command : List.of("count", "match")) {
                    Measured ours = Measured.ours(CAP, command, rule, stream);
                    table.row(
                            name,
                            kind,
                            command,
                            ours.count(),
                            ours.time(),
                            ours.megabytes(),
                            floor,
                            ours.seconds() / floor);
                }
            }
        }
    }
}
