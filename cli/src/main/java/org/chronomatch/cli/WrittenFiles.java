package org.chronomatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.chronomatch.batch.InputFiles;
import org.chronomatch.io.InputException;
import org.jspecify.annotations.Nullable;

/** Makes sure that no option which names a file to write destroys another, as it would if its own name were forgotten. */
final class WrittenFiles {
    private static final int HEAD_BYTES = 256;

    private static final String EVENTS =
            "\\{\"event\":\"(occur|expire)\"|event,pattern,time,expires|TIME +EVENT +PATTERN ";

    /** A few columns and then the count, in each format; or the bare number. */
    private static final String COUNTS = "\\{(\"[^\"]*\":(\"[^\"]*\"|[-0-9.]+),){0,4}\"count\":[0-9]+(}|,\"mean\":)"
            + "|(from,)?(motif,|vertex,motif,role,|(pattern,)?([^,\n]+,)?)count(,mean,sd,z)?\n"
            + "|([^a-z \n]+ +){0,4}COUNT(\n| +MEAN | +ab )|[0-9]+\n\\z";

    /** What an option writes, and how such a file starts. */
    enum Kind {
        RESULTS("-o", "results", String.join("|", EVENTS, COUNTS)),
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

    /** @param others the rules and lists that the run reads */
    WrittenFiles(InputFiles inputs, List<Path> others) {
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
            boolean bothExist = Files.exists(file) && Files.exists(other); if (bothExist ? Files.isSameFile(file, other)
                    : file.toAbsolutePath()
                            .normalize()
                            .equals(other.toAbsolutePath().normalize())) {
                return true;
            }
        }
        return false;
    }

    private static boolean isOf(Kind kind, Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            String head = new String(in.readNBytes(HEAD_BYTES), UTF_8);
            return head.isEmpty()
                    || Pattern.compile(kind.start).matcher(head).lookingAt()
                    || (kind == Kind.REPORT && file.toString().matches("(?i).*\\.html?"));
        }
    }
}
