package org.chronomatch.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import org.chronomatch.io.InputException;
import org.chronomatch.io.write.EventWriter;
import org.chronomatch.io.write.ParquetOutput;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where results go, and in what format. */
final class ResultOptions {
    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Write the results there, in the format that it ends in: .jsonl, .csv, .parquet or .txt.")
    @Nullable
    Path file;

    @Option(
            names = "--format",
            paramLabel = "jsonl|csv|table|parquet",
            description = "Default: table on a terminal, else jsonl.")
    EventWriter.@Nullable Format format;

    EventWriter.Format format(Console console) {
        return chosen().orElse(console.outIsTerminal() ? EventWriter.Format.TABLE : EventWriter.Format.JSONL);
    }

    /** The format that the user has named, by either option. */
    Optional<EventWriter.Format> chosen() {
        if (format != null || file == null) {
            return Optional.ofNullable(format);
        }
        String ending = file.toString().replaceFirst(".*\\.", "").toLowerCase(Locale.ROOT);
        return Optional.of(
                switch (ending) {
                    case "jsonl", "ndjson", "json" -> EventWriter.Format.JSONL;
                    case "csv" -> EventWriter.Format.CSV;
                    case "parquet" -> EventWriter.Format.PARQUET;
                    case "txt" -> EventWriter.Format.TABLE;
                    case "html", "htm" ->
                        throw new InputException(file.toString(), "-o writes no page; use --report for that");
                    default ->
                        throw new InputException(
                                file.toString(),
                                "its ending names no format; end it in .jsonl, .csv, .parquet or .txt, or give --format");
                });
    }

    /** Writes some results. */
    interface Writing<T> {
        T to(OutputStream out) throws IOException;
    }

    /** A file is opened at the first byte, so a run that is refused leaves the results of the last as they are. */
    <T> T write(Console console, Writing<T> writing) throws IOException {
        if (file == null) {
            if (format == EventWriter.Format.PARQUET && console.outIsTerminal()) {
                throw new InputException(
                        "--format", "Parquet is not for a terminal; write it to a file with -o FILE.parquet");
            }
            return writeTo(console.out(), writing);
        }
        try (LazyFile out = new LazyFile(file)) {
            T result = writeTo(out, writing);
            out.open();
            return result;
        }
    }

    private <T> T writeTo(OutputStream out, Writing<T> writing) throws IOException {
        if (chosen().orElse(null) != EventWriter.Format.PARQUET) {
            return writing.to(out);
        }
        try (ParquetOutput rows = new ParquetOutput(out)) {
            return writing.to(rows);
        }
    }

    private static final class LazyFile extends OutputStream {
        private final Path path;
        private @Nullable OutputStream out;

        LazyFile(Path path) {
            this.path = path;
        }

        OutputStream open() throws IOException {
            out = out != null ? out : Files.newOutputStream(path);
            return out;
        }

        @Override
        public void write(int b) throws IOException {
            open().write(b);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            open().write(bytes, offset, length);
        }

        @Override
        public void close() throws IOException {
            if (out != null) {
                out.close();
            }
        }
    }
}
