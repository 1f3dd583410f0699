package org.chronomatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.chronomatch.batch.InputFiles;
import org.chronomatch.io.InputException;
import org.chronomatch.io.write.ParquetOutput;
import org.chronomatch.language.Rule;
import org.jspecify.annotations.Nullable;

/** Makes sure that no option which names a file to write destroys another, as it would if its own name were forgotten. */
final class WrittenFiles {
    private static final int HEAD_BYTES = 256;
    private static final int FOOTER_BYTES = 1 << 16;

    private static final String EVENTS =
            "\\{\"event\":\"(occur|update|expire)\"|event,pattern,time,expires|TIME +EVENT +PATTERN ";

    /** The columns of counts, but for the name of a rule's vertex. */
    private static final List<String> COUNT_COLUMNS =
            List.of("from", "pattern", "vertex", "motif", "role", "count", "mean", "sd", "z");

    private static final String SCORES =
            "\\{\"pattern\":.*\"alerts\":[0-9]+,\"groups\":|pattern,(.*,)?alerts,groups|PATTERN .*ALERTS +GROUPS";

    private static final String BARE_COUNT_OR_GRID = "[0-9]+\n\\z|COUNT +ab +ba ";

    /** What an option writes, and how such a file starts. */
    enum Kind {
        RESULTS("-o", "results", String.join("|", EVENTS, BARE_COUNT_OR_GRID, SCORES)),
        REPORT("--report", "report", "(?i)\\s*<(!doctype )?html"),
        REJECTS("--rejects", "file of rejects", "\\{\"version\":[0-9]+,\"input\":");

        private final String option;
        private final String noun;
        private final String start;

        Kind(String option, String noun, String start) {
            this.option = option;
            this.noun = noun;
            this.start = start;
        }
    }

    private final InputFiles inputs;
    private final List<Path> taken;
    private final Set<String> countColumns = new HashSet<>(COUNT_COLUMNS);

    /** @param others the files of its rules and lists */
    WrittenFiles(InputFiles inputs, List<Rule> rules, List<Path> others) {
        rules.forEach(
                rule -> rule.pattern().vertices().forEach(vertex -> countColumns.add(vertex.toLowerCase(Locale.ROOT))));
        this.inputs = inputs;
        taken = new ArrayList<>(others);
        Optional.ofNullable(inputs.options().vertices()).ifPresent(taken::add);
    }

    /** Fails before the run, and not after it. */
    WrittenFiles check(Kind kind, @Nullable Path file) throws IOException {
        if (file == null || (Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file))) {
            return this;
        }
        Path folder = file.toAbsolutePath().getParent();
        if (folder == null || !Files.isWritable(Files.exists(file) ? file : folder) || Files.isDirectory(file)) {
            throw new InputException(
                    file.toString(),
                    "the " + kind.noun + " cannot be written there; name a file in a folder that exists");
        }
        if (inputs.includes(file) || isTaken(file)) {
            throw new InputException(
                    file.toString(),
                    kind.option + " would overwrite this input, rule or output of the run; name another file");
        }
        if (Files.exists(file) && !isOf(kind, file)) {
            throw new InputException(
                    file.toString(),
                    kind.option + " would overwrite this file, which is no " + kind.noun.replace("results", "result")
                            + " of an earlier run; name another, or delete it first");
        }
        taken.add(file);
        return this;
    }

    private boolean isTaken(Path file) throws IOException {
        for (Path other : taken) {
            boolean bothExist = Files.exists(file) && Files.exists(other);
            if (bothExist
                    ? Files.isSameFile(file, other)
                    : file.toAbsolutePath()
                            .normalize()
                            .equals(other.toAbsolutePath().normalize())) {
                return true;
            }
        }
        return false;
    }

    private boolean isOf(Kind kind, Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            String head = new String(in.readNBytes(HEAD_BYTES), UTF_8);
            return head.isEmpty()
                    || Pattern.compile(kind.start).matcher(head).lookingAt()
                    || (kind == Kind.RESULTS
                            && hasCounts(head.lines().findFirst().orElse("")))
                    || (kind == Kind.RESULTS && head.startsWith("PAR1") && isMarked(file))
                    || (kind == Kind.REPORT && file.toString().matches("(?i).*\\.html?"));
        }
    }

    /** The keys of a Parquet file's metadata are near its end. */
    private static boolean isMarked(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            in.skipNBytes(Math.max(0, Files.size(file) - FOOTER_BYTES));
            return new String(in.readAllBytes(), StandardCharsets.ISO_8859_1).contains(ParquetOutput.MARK);
        }
    }

    /** Whether a header, or a line of JSON, has a count and no column that this run's counts could not have. */
    private boolean hasCounts(String line) {
        Stream<String> names = line.startsWith("{")
                ? Pattern.compile("\"([^\"]*)\":").matcher(line).results().map(key -> key.group(1))
                : Stream.of(line.split(",| +", -1));
        List<String> columns = names.map(name -> name.toLowerCase(Locale.ROOT)).toList();
        return columns.contains("count") && countColumns.containsAll(columns);
    }
}
