package org.chronomatch.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.chronomatch.text.Texts;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** What each container costs in time and memory at two sizes, and what plain files cost beside a release. */
final class InputsSuite {
    private static final double CAP = 120;
    private static final String RULE =
            "MATCH (a)-[x]->(b)-[y]->(c) WHERE x BEFORE y AND y.amount < x.amount WITHIN 100";
    private static final String HEADER = "src,dst,time,amount\n";
    private static final int ACCOUNTS = 5000;
    private static final int FILES = 10;

    private record Payment(String from, String to, int time, int amount) {
        static Payment at(int time) {
            SplittableRandom random = new SplittableRandom(time);
            return new Payment(
                    "acct" + random.nextInt(ACCOUNTS), "acct" + random.nextInt(ACCOUNTS), time, random.nextInt(10_000));
        }

        String csv() {
            return from + "," + to + "," + time + "," + amount + "\n";
        }

        String json() {
            return "\n  {\"src\": \"" + from + "\", \"dst\": \"" + to + "\", \"time\": " + time + ", \"amount\": "
                    + amount + "}";
        }
    }

    private InputsSuite() {}

    static void run(Bench bench) throws IOException {
        int edges = bench.quick ? 2_000 : 100_000;
        Map<String, Path> few = containers(bench, edges);
        Map<String, Path> many = containers(bench, 10 * edges);
        Markdown table = new Markdown(
                "From " + Texts.counted(edges, "edge", "edges")
                        + " to ten times as many: seconds, peak megabytes, and how the memory grows.",
                "input",
                "small",
                "large",
                "MB",
                "MB",
                "memory grows");
        String count = Measured.ours(CAP, "count", "-e", RULE, requireNonNull(many.get("CSV")))
                .count();
        for (Map.Entry<String, Path> input : few.entrySet()) {
            Measured small = Measured.ours(CAP, "count", "-e", RULE, input.getValue());
            Measured large = Measured.ours(CAP, "count", "-e", RULE, requireNonNull(many.get(input.getKey())))
                    .expect(count, input.getKey());
            table.row(
                    input.getKey(),
                    small.time(),
                    large.time(),
                    small.megabytes(),
                    large.megabytes(),
                    (double) large.megabytes() / small.megabytes());
        }
        if (bench.release != null) {
            besideRelease(bench, bench.release, many);
        }
    }

    private static void besideRelease(Bench bench, Path release, Map<String, Path> inputs) throws IOException {
        Markdown table = new Markdown(
                "Seconds beside the release, which sorts several files.", "input", "now", "release", "ratio");
        Map<String, List<Path>> rows = new LinkedHashMap<>();
        rows.put("CSV of ten edges", List.of(csv(bench.out.resolve("inputs-tiny.csv"), IntStream.range(0, 10))));
        rows.put("CSV", List.of(requireNonNull(inputs.get("CSV"))));
        for (String name : List.of("files in turn", "files side by side")) {
            try (Stream<Path> files = Files.list(requireNonNull(inputs.get(name)))) {
                rows.put(name, files.sorted().toList());
            }
        }
        for (Map.Entry<String, List<Path>> row : rows.entrySet()) {
            Object[] arguments = Stream.concat(Stream.of("count", "-e", RULE), row.getValue().stream())
                    .toArray();
            double now = CAP;
            double before = CAP;
            for (int round = 0; round < 2 * bench.rounds(); round++) {
                Measured ours = Measured.ours(CAP, arguments);
                now = Math.min(now, ours.seconds());
                before = Math.min(
                        before,
                        Measured.of(
                                        CAP,
                                        Stream.concat(Stream.of(release), Stream.of(arguments))
                                                .toArray())
                                .expect(ours.count(), release)
                                .seconds());
            }
            table.row(row.getKey(), now, before, before / now);
        }
    }

    private static Map<String, Path> containers(Bench bench, int edges) throws IOException {
        Path folder = Files.createDirectories(bench.out.resolve("inputs-" + edges));
        Path plain = csv(folder.resolve("edges.csv"), IntStream.range(0, edges));
        Map<String, Path> all = new LinkedHashMap<>();
        all.put("CSV", plain);
        all.put(
                "files in turn",
                split(
                        folder.resolve("in-turn"),
                        file -> IntStream.range(file * edges / FILES, (file + 1) * edges / FILES)));
        all.put(
                "files side by side",
                split(
                        folder.resolve("side-by-side"),
                        file -> IntStream.range(0, edges).filter(time -> time % FILES == file)));
        for (String name : List.of("zip", "tar.gz", "xz", "json", "xlsx", "xlsx with an id in each row")) {
            Path file = folder.resolve(name);
            try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
                write(name, plain, edges, out);
            }
            all.put(name, file);
        }
        return all;
    }

    private static Path csv(Path file, IntStream times) throws IOException {
        return Files.writeString(
                file, times.mapToObj(time -> Payment.at(time).csv()).collect(Collectors.joining("", HEADER, "")));
    }

    private static Path split(Path folder, IntFunction<IntStream> timesOfFile) throws IOException {
        Files.createDirectories(folder);
        for (int file = 0; file < FILES; file++) {
            csv(folder.resolve(file + ".csv"), timesOfFile.apply(file));
        }
        return folder;
    }

    private static void write(String kind, Path plain, int edges, OutputStream out) throws IOException {
        switch (kind) {
            case "zip" -> {
                try (ZipOutputStream zip = new ZipOutputStream(out)) {
                    zip.putNextEntry(new ZipEntry("edges.csv"));
                    Files.copy(plain, zip);
                }
            }
            case "tar.gz" -> {
                try (TarArchiveOutputStream tar = new TarArchiveOutputStream(new GZIPOutputStream(out))) {
                    tar.putArchiveEntry(tar.createArchiveEntry(plain, "edges.csv"));
                    Files.copy(plain, tar);
                    tar.closeArchiveEntry();
                }
            }
            case "xz" -> {
                try (OutputStream xz = new org.tukaani.xz.XZOutputStream(out, new org.tukaani.xz.LZMA2Options(1))) {
                    Files.copy(plain, xz);
                }
            }
            case "json" ->
                out.write(IntStream.range(0, edges)
                        .mapToObj(time -> Payment.at(time).json())
                        .collect(Collectors.joining(",", "{\"Records\": [", "]}"))
                        .getBytes(UTF_8));
            default -> writeWorkbook(edges, !kind.equals("xlsx"), out);
        }
    }

    private static void writeWorkbook(int edges, boolean withIds, OutputStream out) throws IOException {
        try (Workbook book = new Workbook(out, "bench", "1.0")) {
            Worksheet sheet = book.newWorksheet("edges");
            List<String> names = List.of((HEADER.strip() + (withIds ? ",id" : "")).split(",", -1));
            IntStream.range(0, names.size()).forEach(column -> sheet.value(0, column, names.get(column)));
            for (int row = 1; row <= edges; row++) {
                Payment payment = Payment.at(row - 1);
                sheet.value(row, 0, payment.from());
                sheet.value(row, 1, payment.to());
                sheet.value(row, 2, payment.time());
                sheet.value(row, 3, payment.amount());
                if (withIds) {
                    sheet.value(row, 4, "tx" + row);
                }
            }
        }
    }
}
